import sharp, { type OverlayOptions } from 'sharp';
import { backdropFor } from './backdrop.js';
import { decodeImage } from './image-file.js';
import { rect, svg } from './svg.js';
import { drawText, isBlank, type TextImage } from './text.js';

export interface Card {
  title: string;
  subtitle?: string;
  /** The colour of a short rule above the title. */
  accent?: string;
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
  { title, subtitle = '', accent }: Card,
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
  if (accent) {
    const rule = { x: 0, y: 0, width: Math.ceil(1.1 * size), height: Math.ceil(size / 10) };
    blocks.push({ input: svg(rule, rect(rule, size, `fill="${accent}"`)), ...rule });
  }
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

/** Upright, with `background` behind whatever is clear. */
export async function readImage(file: string, background?: string): Promise<Still> {
  const { image, thumbnail, width, height } = await decodeImage(file);
  const flat = image.flatten({ background: background ?? backdropFor(thumbnail) }).toColourspace('srgb');
  return { png: await flat.png({ compressionLevel: 1 }).toBuffer(), width, height };
}
