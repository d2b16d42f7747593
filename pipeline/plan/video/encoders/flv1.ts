import { byEffort, qualityOf, rateControl, type VideoEncoder } from './encoder.js';

export const flv1: VideoEncoder = {
  options: (encoding) => [
    ...rateControl(encoding, ['-q:v', `${qualityOf(encoding)}`]),
    ...byEffort(encoding, { fast: [], balanced: [], small: ['-mbd', 'rd', '-trellis', '1'] }),
  ],
  nearLossless: 2,
  // Flash players seek only to keyframes.
  keyframeSeconds: 3,
  alwaysBt601: true,
  // Both passes must divide the frame into the same slices.
  maxThreads: 1,
  chunkMuxer: ['-f', 'flv'],
};
