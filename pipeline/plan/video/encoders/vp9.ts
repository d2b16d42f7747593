import { byEffort, rateControl, type VideoEncoder, wholeCrf } from './encoder.js';

export const vp9: VideoEncoder = {
  options: (encoding) => [
    ...[
      '-cpu-used',
      byEffort(encoding, { fast: '7', balanced: '5', small: '2' }),
      '-row-mt',
      '1',
      '-tune-content',
      '1',
      '-auto-alt-ref',
      '0',
      '-lag-in-frames',
      '0',
    ],
    ...(encoding.pass || encoding.settings.effort === 'small' ? [] : ['-deadline', 'realtime']),
    ...rateControl(encoding, [...wholeCrf(encoding), '-b:v', '0']),
  ],
  joinable: true,
  nearLossless: 15,
};
