import { byEffort, qualityOf, type VideoEncoder } from './encoder.js';

export const webp: VideoEncoder = {
  options: (encoding) => [
    '-quality',
    `${100 - qualityOf(encoding)}`,
    '-compression_level',
    byEffort(encoding, { fast: '0', balanced: '2', small: '5' }),
    '-pix_fmt',
    'bgra',
  ],
  keyframeSeconds: 'none',
  maxFps: 50,
  chunkMuxer: ['-loop', '0', '-f', 'webp'],
  mergesFrames: true,
};
