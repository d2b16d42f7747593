import { rateControl, type VideoEncoder, wholeCrf } from './encoder.js';

export const svtAv1: VideoEncoder = {
  options: (encoding) => ['-preset', '10', ...rateControl(encoding, wholeCrf(encoding))],
  nearLossless: 15,
};
