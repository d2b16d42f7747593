import sharp from 'sharp';
import type { Size } from '../geometry.js';
import type { Artwork, ArtworkOf } from './artwork.js';
import { drawImage, drawLabel, drawOutline, drawSpotlight } from './callouts.js';
import { drawCaption } from './captions.js';
import { drawKeyCaps } from './key-caps.js';
import { drawRipple } from './ripple.js';
import { drawStyle } from './style.js';
import { quickPng } from './svg.js';
import { drawMask, drawRim } from './webcam.js';

// libvips would keep the results of these one-off operations, which only holds memory while the encoders need it.
sharp.cache(false);

/** Each gives an RGBA PNG. */
const painters: { [K in Artwork['kind']]: (artwork: ArtworkOf<K>) => Promise<Buffer> } = {
  caption: ({ text, frame }) => drawCaption(text, frame),
  image: drawImage,
  keys: drawKeyCaps,
  label: drawLabel,
  mask: drawMask,
  outline: drawOutline,
  rim: drawRim,
  ripple: drawRipple,
  spotlight: drawSpotlight,
  style: drawStyle,
};

const paint = <K extends Artwork['kind']>(artwork: ArtworkOf<K> & { kind: K }): Promise<Buffer> =>
  painters[artwork.kind](artwork);

const noMargin = { width: 0, height: 0 };

/** PNGs of one size, end to end, which ffmpeg reads as a video. A `standing` image is at the bottom centre, and others at the top left. */
export async function drawSheet(
  cells: readonly { artwork: Artwork; margin?: Size }[],
  standing: boolean,
  beforeEach: () => void,
): Promise<Buffer> {
  const drawn = new Map<string, Size & { png: Buffer }>();
  const images: (Size & { png: Buffer; margin: Size })[] = [];
  for (const { artwork, margin = noMargin } of cells) {
    beforeEach();
    const name = JSON.stringify(artwork);
    const png = drawn.get(name)?.png ?? (await paint(artwork));
    const { width, height } = drawn.get(name) ?? (await sharp(png).metadata());
    drawn.set(name, { png, width, height });
    images.push({ png, width, height, margin });
  }
  // Even sides keep the last row and column whole where colour is at half resolution.
  const largest = (side: keyof Size): number =>
    2 * Math.ceil(images.reduce((most, image) => Math.max(most, image[side] + image.margin[side]), 0) / 2);
  const [across, down] = [largest('width'), largest('height')];
  const padded = new Map<Buffer, Map<string, Buffer>>();
  const parts: Buffer[] = [];
  for (const { png, width, height, margin } of images) {
    beforeEach();
    const [left, top] = standing ? [(across - width) >> 1, down - height] : [margin.width, margin.height];
    const sides = { left, top, right: across - width - left, bottom: down - height - top, background: '#00000000' };
    const known = padded.get(png) ?? new Map([[width === across && height === down ? '0 0' : '', png]]);
    const part = known.get(`${left} ${top}`) ?? (await quickPng(sharp(png).extend(sides)));
    padded.set(png, known.set(`${left} ${top}`, part));
    parts.push(part);
  }
  return Buffer.concat(parts);
}
