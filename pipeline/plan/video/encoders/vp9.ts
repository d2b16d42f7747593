import { rateControl, type VideoEncoder, wholeCrf } from './encoder.js';

export const vp9: VideoEncoder = {
  options: (encoding) => [
    ...['-cpu-used', '5', '-row-mt', '1', '-tune-content', '1', '-auto-alt-ref', '0', '-lag-in-frames', '0'],
    ...(encoding.pass ? [] : ['-deadline', 'realtime']),
    ...rateControl(encoding, [...wholeCrf(encoding), '-b:v', '0']),
  ],
  joinable: true,
  nearLossless: 15,
};
