import type { VideoFacts } from './facts.js';
import { fraction, perSecond } from './rate.js';
import type { Fields } from './track.js';

/** The size at which a stream shows: after rotation, in square pixels. */
export function geometry(fields: Fields): Pick<VideoFacts, 'width' | 'height' | 'rotation' | 'pixelAspect'> {
  const rotation = (((Math.round(-Number(fields.rotation ?? 0)) % 360) + 360) % 360) + 0;
  const sideways = rotation % 180 === 90;
  const stored = perSecond(fraction(fields.sample_aspect_ratio)) || 1;
  const aspect = Math.abs(stored - 1) < 0.005 ? 1 : stored;
  const pixelAspect = sideways ? 1 / aspect : aspect;
  const [width = 0, height = 0] = (sideways ? [fields.height, fields.width] : [fields.width, fields.height]).map(
    Number,
  );
  return {
    width: pixelAspect === 1 ? width : 2 * Math.round((width * pixelAspect) / 2),
    height,
    rotation,
    pixelAspect,
  };
}

/** What a player must do to the decoded frames, besides turning and stretching them. */
export function displayTraits(fields: Fields): Pick<VideoFacts, 'transformed' | 'mirrored' | 'interlaced' | 'alpha'> {
  // ffprobe prints the 3x3 matrix in rows, each after its offset.
  const [a = 1, b = 0, , c = 0, d = 1] = fields.displaymatrix?.replace(/\w+:/g, '').match(/-?\d+/g)?.map(Number) ?? [];
  const interlaced = ({ tt: 'tff', tb: 'tff', bb: 'bff', bt: 'bff' } as const)[fields.field_order ?? ''];
  const inPixels = /^(argb|abgr|rgba|bgra|yuva|gbrap|ya\d|pal8)/.test(fields.pix_fmt ?? '');
  const beside = fields.alpha_mode === '1' && /^vp[89]$/.test(fields.codec_name ?? '');
  return {
    transformed: b !== 0 || c !== 0 || a < 0 || d < 0,
    mirrored: a * d - b * c < 0,
    interlaced,
    alpha: inPixels ? 'pixels' : beside ? 'side' : undefined,
  };
}

/** Input options that choose a decoder which gives the alpha channel. */
export function alphaDecoder({ alpha, codec, index }: VideoFacts): string[] {
  return alpha === 'side' ? [`-c:${index}`, codec === 'vp8' ? 'libvpx' : 'libvpx-vp9'] : [];
}
