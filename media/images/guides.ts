import sharp, { type OverlayOptions, type Sharp } from 'sharp';
import { onPlate } from './captions.js';
import { type Frame, frameImage } from './stills.js';
import { drawText, type TextImage } from './text.js';

async function label(text: string, size: number): Promise<TextImage> {
  return onPlate(
    await drawText(text, { width: 20 * size, height: 2 * size, size, colour: '#ffffff', align: 'left' }),
    size / 5,
  );
}

/** A frame with lines at round numbers of pixels, and the position of their crossings. It keeps its size, so positions stay true. */
export async function withGrid(frame: Frame): Promise<Sharp> {
  const { width, height } = frame;
  const step = [20, 50, 100, 200, 500].find((each) => Math.max(width, height) / each <= 21) ?? 1000;
  const ticks = (length: number): number[] =>
    Array.from({ length: Math.ceil(length / step) }, (_, index) => index * step);
  const lines = [
    ...ticks(width).map((x) => `M${x + 0.5} 0V${height}`),
    ...ticks(height).map((y) => `M0 ${y + 0.5}H${width}`),
  ].join('');
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><path d="${lines}" stroke="#ff2d95" stroke-opacity="0.75"/></svg>`;
  const layers: OverlayOptions[] = [{ input: Buffer.from(svg) }];
  const every = step >= 50 ? 2 * step : 5 * step;
  for (const x of ticks(width)) {
    for (const y of ticks(height)) {
      const text = y === 0 ? `${x}` : x === 0 ? `${y}` : x % every === 0 && y % every === 0 && `${x},${y}`;
      const drawn = text && (step >= 50 || (x + y) % (2 * step) === 0) && (await label(text, Math.max(10, step / 8)));
      if (drawn && x + drawn.width < width && y + drawn.height < height)
        layers.push({ input: drawn.input, left: x + 1, top: y + 1 });
    }
  }
  return frameImage(frame).composite(layers);
}

/** Frames in rows, each with its label beneath it. */
export async function contactSheet(tiles: readonly { frame: Frame; text: string }[], columns: number): Promise<Sharp> {
  const { width = 1, height = 1 } = tiles[0]?.frame ?? {};
  const [gap, strip] = [8, 30];
  const [across, down] = [Math.max(width, 90) + gap, height + strip + gap];
  const layers: OverlayOptions[] = [];
  for (const [index, { frame, text }] of tiles.entries()) {
    const [left, top] = [gap + (index % columns) * across, gap + Math.floor(index / columns) * down];
    layers.push({ input: frame.pixels, raw: { width, height, channels: 3 }, left, top });
    layers.push({ input: (await label(text, 16)).input, left, top: top + height + 4 });
  }
  const size = {
    width: gap + Math.min(columns, tiles.length) * across,
    height: gap + Math.ceil(tiles.length / columns) * down,
  };
  return sharp({ create: { ...size, channels: 3, background: '#2a2f3a' } }).composite(layers);
}
