import { readFile } from 'node:fs/promises';
import sharp, { type OverlayOptions, type Sharp } from 'sharp';
import { badInput } from '../errors.js';
import { displayPath, readableFile } from '../files/paths.js';
import { limits } from '../limits.js';
import { backdropFor } from './backdrop.js';
import { drawText, isBlank, type TextImage } from './text.js';

export interface Card {
  title: string;
  subtitle?: string;
}

/** Opaque 8-bit sRGB. */
export interface Still {
  png: Buffer;
  width: number;
  height: number;
}

function isLight(colour: string): boolean {
  const [red = 0, green = 0, blue = 0] = Buffer.from(colour.slice(1), 'hex');
  return 0.3 * red + 0.59 * green + 0.11 * blue > 150;
}

export async function drawCard(
  { title, subtitle = '' }: Card,
  { width, height }: Omit<Still, 'png'>,
  background = '#161a22',
): Promise<Still> {
  const [strong, quiet] = isLight(background) ? ['#14171d', '#3f4652'] : ['#ffffff', '#d0d5de'];
  const size = Math.min(width / 15, height / 9);
  const room = (share: number): { width: number; height: number } => ({
    width: Math.ceil(0.8 * width),
    height: Math.ceil(share * height),
  });
  const blocks: TextImage[] = [];
  if (!isBlank(title)) blocks.push(await drawText(title, { ...room(0.5), size, colour: strong, align: 'centre' }));
  if (!isBlank(subtitle))
    blocks.push(
      await drawText(subtitle, { ...room(0.22), size: size / 2, colour: quiet, align: 'centre', weight: 'Regular' }),
    );
  const gap = Math.floor(0.6 * size);
  let top = Math.max(0, Math.floor((height - blocks.reduce((sum, block) => sum + block.height + gap, -gap)) * 0.48));
  const layers = blocks.map((block): OverlayOptions => {
    top += block.height + gap;
    return { input: block.input, left: (width - block.width) >> 1, top: top - block.height - gap };
  });
  const png = await sharp({ create: { width, height, channels: 3, background } })
    .composite(layers)
    .removeAlpha()
    .png()
    .toBuffer();
  return { png, width, height };
}

const thumbnailOf = (image: Sharp): Promise<Buffer> =>
  image.clone().resize(64, 64, { fit: 'fill' }).toColourspace('srgb').ensureAlpha().raw().toBuffer();

/** Upright, with `background` behind whatever is clear. */
export async function readImage(file: string, background?: string): Promise<Still> {
  await readableFile(file);
  const refuse = (cause: string): Error => badInput(`${displayPath(file)} ${cause}`);
  const unreadable = (): never => {
    throw refuse('is not an image that can be read. Save it as PNG, JPEG or WebP.');
  };
  // Given as bytes, an SVG has no folder from which it could pull in other files.
  const image = sharp(await readFile(file).then((bytes) => (bytes.length > 0 ? bytes : unreadable())), {
    limitInputPixels: false,
  });
  const { width, height } = await image.metadata().catch(unreadable);
  if (Math.max(width, height) > limits.frameSide)
    throw refuse(`is ${width}x${height}, over the limit of ${limits.frameSide} pixels a side. Make it smaller.`);
  const { data, info } = await image
    .rotate()
    .flatten({ background: background ?? backdropFor(await thumbnailOf(image).catch(unreadable)) })
    .toColourspace('srgb')
    .png({ compressionLevel: 1 })
    .toBuffer({ resolveWithObject: true })
    .catch(unreadable);
  return { png: data, width: info.width, height: info.height };
}
