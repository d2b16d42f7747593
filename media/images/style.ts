import sharp, { type OverlayOptions, type Sharp } from 'sharp';
import type { Box, Size } from '../geometry.js';
import type { ArtworkOf, Background } from './artwork.js';
import { openImageFile } from './image-file.js';
import { drawShapes, quickPng, rect, svg } from './svg.js';

async function drawBackground(background: Background, size: Size): Promise<Sharp> {
  if ('image' in background) {
    const filled = (await openImageFile(background.image, size)).resize({ ...size, fit: 'cover' });
    return filled.flatten({ background: '#ffffff' });
  }
  const { colours } = background;
  const stops = colours.map(
    (colour, index) => `<stop offset="${index / Math.max(1, colours.length - 1)}" stop-color="${colour}"/>`,
  );
  const gradient = `<linearGradient id="fill" x2="1" y2="1">${stops.join('')}</linearGradient>`;
  return drawShapes(size, gradient + rect({ x: 0, y: 0, ...size }, 0, 'fill="url(#fill)"'));
}

/** A wide blur is slow and has no detail, so the shadow is drawn small and enlarged. */
async function drawShadow(size: Size, picture: Box, radius: number): Promise<OverlayOptions> {
  const blur = Math.max(1, 0.3 * Math.min(picture.x, picture.y, picture.height / 10));
  const scale = Math.min(1, 4 / blur);
  const small = { width: Math.ceil(size.width * scale), height: Math.ceil(size.height * scale) };
  const shape = rect({ ...picture, y: picture.y + 0.7 * blur }, radius, 'fill="#05060f" fill-opacity="0.55"');
  const scaled = `<g transform="scale(${small.width / size.width} ${small.height / size.height})">${shape}</g>`;
  const blurred = await quickPng(drawShapes(small, scaled).blur(Math.max(0.3, blur * scale)));
  const input = await sharp(blurred)
    .resize({ ...size, fit: 'fill', kernel: 'linear' })
    .raw()
    .toBuffer();
  return { input, raw: { ...size, channels: 4 } };
}

type Frame = Omit<ArtworkOf<'style'>, 'part'>;

/** The whole frame as RGBA, with a hole for the recording. */
async function drawFrame({ size, picture, background, radius, shadow }: Frame): Promise<Buffer> {
  const hole = svg(picture, rect({ ...picture, x: 0, y: 0 }, radius, ''));
  const layers: OverlayOptions[] = [
    ...(shadow ? [await drawShadow(size, picture, radius)] : []),
    { input: hole, left: picture.x, top: picture.y, blend: 'dest-out' },
  ];
  return (await drawBackground(background, size)).ensureAlpha().composite(layers).raw().toBuffer();
}

/** The parts of one frame are drawn one after another, so the last frame is kept for as long as memory allows. */
let last: { name: string; pixels: WeakRef<Promise<Buffer>> } | undefined;

export async function drawStyle({ part, ...frame }: ArtworkOf<'style'>): Promise<Buffer> {
  const name = JSON.stringify(frame);
  const pixels = (last?.name === name && last.pixels.deref()) || drawFrame(frame);
  last = { name, pixels: new WeakRef(pixels) };
  const whole = sharp(await pixels, { raw: { ...frame.size, channels: 4 } });
  return quickPng(whole.extract({ left: part.x, top: part.y, width: part.width, height: part.height }));
}
