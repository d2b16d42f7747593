import { qualityOf, type VideoEncoder } from './encoder.js';

const palette = '{key}.palette';

export const gif: VideoEncoder = {
  options: () => [],
  keyframeSeconds: 'none',
  maxFps: 50,
  chunkMuxer: ['-loop', '0', '-f', 'gif'],
  timePrecision: 0.01,
  // The palette has a run of its own, because making it in the same one would keep every frame in memory.
  passes(filters, encode, encoding) {
    const choose = `palettegen=max_colors=${256 >> Math.round(qualityOf(encoding))}:stats_mode=diff`;
    const apply = 'null[frames];[frames][1:v]paletteuse=dither=none:diff_mode=rectangle';
    return [
      { filters: [...filters, choose], encode: ['-c:v', 'png', '-f', 'image2pipe'], writes: palette },
      { filters: [...filters, apply], encode, reads: palette },
    ];
  },
};
