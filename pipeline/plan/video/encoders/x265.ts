import { byEffort, qualityOf, rateControl, type VideoEncoder } from './encoder.js';

export const x265: VideoEncoder = {
  options(encoding) {
    // x265 takes its passes among its own parameters, not from ffmpeg's options.
    const { pass, ...rest } = encoding;
    const parameters = `log-level=error:bframes=0:open-gop=0${pass ? `:pass=${pass.number}:stats=${pass.log}` : ''}`;
    return [
      '-preset',
      byEffort(encoding, { fast: 'ultrafast', balanced: 'veryfast', small: 'medium' }),
      ...rateControl(rest, ['-crf', `${qualityOf(encoding)}`]),
      '-x265-params',
      parameters,
    ];
  },
  nearLossless: 16,
  // Apple's players open HEVC only under this tag.
  muxOptions: (container) => (container === 'mkv' ? [] : ['-tag:v', 'hvc1']),
};
