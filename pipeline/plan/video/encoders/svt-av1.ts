import { clamp } from '../../../model/index.js';
import { byEffort, qualityOf, rateControl, type VideoEncoder } from './encoder.js';

export const svtAv1: VideoEncoder = {
  options(encoding) {
    // The same CRF gives video far less fidelity than it gives text.
    const factor = { calm: 1.07, drawn: 1.07, active: 1.07, inset: 0.9, busy: 0.8 }[encoding.content];
    const crf = clamp(Math.round(qualityOf(encoding) * factor), 1, 63);
    // Chunks must share a sequence header, which depends on the preset, so the content cannot choose that.
    // From preset 9 on, SVT-AV1 4 turns off the tools for screens, so `fast` can be no faster.
    const preset = byEffort(encoding, { fast: 8, balanced: 8, small: 5 });
    // scm turns on the tools for screens, such as palettes. Temporal filtering would blend frames of changing text.
    // Three levels of B-frames need half the memory of the usual five, and fewer bytes. The last two tools cost more time than they repay.
    return [
      '-preset',
      `${preset}`,
      ...rateControl(encoding, ['-crf', `${crf}`]),
      '-svtav1-params',
      'scm=1:enable-tf=0:hierarchical-levels=3:enable-mfmv=0:enable-restoration=0',
    ];
  },
  joinable: true,
  nearLossless: 15,
};
