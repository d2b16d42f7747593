import { rateControl, type VideoEncoder, wholeCrf } from './encoder.js';

export const vp8: VideoEncoder = {
  options: (encoding) => [
    ...['-cpu-used', '4', '-auto-alt-ref', '0'],
    ...rateControl(encoding, [...wholeCrf(encoding), '-b:v', '20M']),
  ],
  nearLossless: 4,
  alwaysBt601: true,
};
