import { byEffort, rateControl, type VideoEncoder, wholeCrf } from './encoder.js';

export const vp8: VideoEncoder = {
  options: (encoding) => [
    ...['-cpu-used', byEffort(encoding, { fast: '10', balanced: '4', small: '1' }), '-auto-alt-ref', '0'],
    ...rateControl(encoding, [...wholeCrf(encoding), '-b:v', '20M']),
  ],
  nearLossless: 4,
  alwaysBt601: true,
};
