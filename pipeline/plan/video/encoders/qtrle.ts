import type { VideoEncoder } from './encoder.js';

export const qtrle: VideoEncoder = {
  options: () => [],
  joinable: true,
  // Its decoder is slow, so a seek should not have far to go.
  keyframeSeconds: 3,
};
