import type { WholeEncode } from '../plan.js';
import { type Encoding, encoderOptions } from './encoder-options.js';

/** The runs of ffmpeg that a whole encode takes. `{key}` names files that belong to this encode alone. */
export function passesOf(
  encoding: Encoding,
  filters: string[],
  keepTimestamps: string[],
  muxer: string[],
): WholeEncode['passes'] {
  const { codec, passes, quality = 0 } = encoding.settings;
  const encode = (pass?: 1 | 2): string[] => [
    ...encoderOptions({ ...encoding, pass: pass && { number: pass, log: '{key}.pass' } }),
    ...keepTimestamps,
    ...(pass === 1 ? ['-f', 'null'] : muxer),
  ];
  if (passes === 2) return [encode(1), encode(2)].map((options) => ({ filters, encode: options }));
  if (codec !== 'gif') return [{ filters, encode: encode() }];
  // Made in the same run, the palette would keep every frame in memory until the end.
  const palette = '{key}.palette';
  const choose = `palettegen=max_colors=${256 >> Math.round(quality)}:stats_mode=diff`;
  const apply = 'null[frames];[frames][1:v]paletteuse=dither=none:diff_mode=rectangle';
  return [
    { filters: [...filters, choose], encode: ['-c:v', 'png', '-f', 'image2pipe'], writes: palette },
    { filters: [...filters, apply], encode: encode(), reads: palette },
  ];
}
