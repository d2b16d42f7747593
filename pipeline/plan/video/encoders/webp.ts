import { qualityOf, type VideoEncoder } from './encoder.js';

export const webp: VideoEncoder = {
  options: (encoding) => ['-quality', `${100 - qualityOf(encoding)}`, '-compression_level', '2', '-pix_fmt', 'bgra'],
  keyframeSeconds: 'none',
  maxFps: 50,
  chunkMuxer: ['-loop', '0', '-f', 'webp'],
  mergesFrames: true,
};
