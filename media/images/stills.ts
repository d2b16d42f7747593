import sharp, { type OverlayOptions, type Sharp } from 'sharp';
import type { Box } from '../geometry.js';
import { drawText, isBlank } from './text.js';

/** Raw 8-bit RGB. */
export interface Frame {
  pixels: Buffer;
  width: number;
  height: number;
}

const raw = ({ width, height }: Frame): { width: number; height: number; channels: 3 } => ({
  width,
  height,
  channels: 3,
});
export const frameImage = (frame: Frame): Sharp => sharp(frame.pixels, { raw: raw(frame) });
const canvas = (width: number, height: number, background: string): Sharp =>
  sharp({ create: { width, height, channels: 3, background } });

/** Colour at full resolution keeps coloured text sharp. */
const jpeg = (source: Sharp): Promise<Buffer> => source.jpeg({ quality: 88, chromaSubsampling: '4:4:4' }).toBuffer();

export const posterImage = (frame: Frame): Promise<Buffer> => jpeg(frameImage(frame));

export function thumbnailSheet(frames: readonly Frame[], columns: number): Promise<Buffer> {
  const { width = 1, height = 1 } = frames[0] ?? {};
  const tiles = frames.map((frame, index) => ({
    input: frame.pixels,
    raw: raw(frame),
    left: (index % columns) * width,
    top: Math.floor(index / columns) * height,
  }));
  const sheet = canvas(Math.min(columns, frames.length) * width, Math.ceil(frames.length / columns) * height, '#000');
  return sheet.composite(tiles).jpeg({ quality: 70 }).toBuffer();
}

/** The image that a link preview shows: the title beside the poster, at the size that such sites ask for. */
export async function socialCard(poster: Frame, title: string): Promise<Buffer> {
  const { data, info } = await frameImage(poster)
    .resize(680, 510, { fit: 'inside' })
    .png()
    .toBuffer({ resolveWithObject: true });
  const play =
    '<svg xmlns="http://www.w3.org/2000/svg" width="112" height="112"><circle cx="56" cy="56" r="56" fill="#2457d6"/>' +
    '<path d="M44 34v44l36-22z" fill="#fff"/></svg>';
  const layers: OverlayOptions[] = [
    { input: data, left: 800 - (info.width >> 1), top: 315 - (info.height >> 1) },
    { input: Buffer.from(play), left: 744, top: 259 },
  ];
  if (!isBlank(title)) {
    const { input, height } = await drawText(title, {
      width: 360,
      height: 510,
      size: 52,
      colour: '#ffffff',
      align: 'left',
    });
    layers.push({ input, left: 60, top: 315 - (height >> 1) });
  }
  return jpeg(canvas(1200, 630, '#0e1117').composite(layers));
}

/** The index of the first frame that shows nearly as much as any does, if possible one that is at rest. */
export function posterFrameIndex(frames: readonly Frame[]): number {
  const difference = (a: Buffer, b: Buffer): number =>
    a.reduce((sum, value, i) => sum + Math.abs(value - (b[i] ?? value)), 0);
  const scores = frames.map(({ pixels }, index) => {
    const detail = difference(pixels, pixels.subarray(3));
    const moving = difference(pixels, frames[index + 1]?.pixels ?? pixels) > 2 * pixels.length;
    return moving ? detail / 2 : detail;
  });
  const best = Math.max(...scores);
  return scores.findIndex((score) => score >= 0.85 * best);
}

/** A screenshot with all but a region dimmed, and a line along its edge. */
export async function outlineRegion(screenshot: string, { x, y, width, height }: Box): Promise<Buffer> {
  const source = sharp(screenshot);
  const whole = await source.metadata();
  const region = `M${x} ${y}h${width}v${height}h-${width}z`;
  const overlay =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${whole.width}" height="${whole.height}">` +
    `<path d="M0 0H${whole.width}V${whole.height}H0z${region}" fill-rule="evenodd" fill-opacity="0.55"/>` +
    `<path d="${region}" fill="none" stroke="#ff3b30" stroke-width="4"/></svg>`;
  return source
    .composite([{ input: Buffer.from(overlay) }])
    .png()
    .toBuffer();
}
