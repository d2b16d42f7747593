import sharp from 'sharp';
import type { Size } from '../geometry.js';
import { drawText, isBlank, type TextImage } from './text.js';

/** White text on a nearly opaque dark plate, which can be read on any picture. */
export async function onPlate({ input, width, height }: TextImage, margin: number): Promise<TextImage> {
  const size = { width: width + 2 * Math.round(1.5 * margin), height: height + 2 * Math.round(margin) };
  const plate = `<svg xmlns="http://www.w3.org/2000/svg" width="${size.width}" height="${size.height}"><rect width="100%" height="100%" rx="${margin}" fill-opacity="0.82"/></svg>`;
  return { input: await sharp(Buffer.from(plate)).composite([{ input }]).png().toBuffer(), ...size };
}

/** A caption as a PNG, sized and wrapped for a frame. */
export async function drawCaption(text: string, frame: Size): Promise<Buffer> {
  const size = Math.max(11, Math.min(frame.height / 20, frame.width / 22));
  const margin = Math.min(size / 3.5, frame.height / 20);
  const room = {
    width: Math.ceil(Math.min(0.92 * frame.width - 3 * margin, 32 * size)),
    height: Math.ceil(0.4 * frame.height),
  };
  const drawn = await drawText(isBlank(text) ? '…' : text, { ...room, size, colour: '#ffffff', align: 'centre' });
  return (await onPlate(drawn, margin)).input;
}
