import type { ArtworkOf } from './artwork.js';
import { drawShapes, quickPng, rect, shadowed, svg } from './svg.js';

export const drawMask = ({ size, radius }: ArtworkOf<'mask'>): Promise<Buffer> =>
  quickPng(drawShapes(size, rect({ x: 0, y: 0, ...size }, radius, 'fill="#ffffff"')));

/** A white rim with a shadow, and a hole for the video, so that nothing shows through while it fades. */
export function drawRim({ size, inner, radius }: ArtworkOf<'rim'>): Promise<Buffer> {
  const stroke = 2 * Math.max(1, Math.round(inner.width / 70));
  const shape = rect(inner, radius, `fill="#ffffff" stroke="#ffffff" stroke-width="${stroke}"`);
  const hole = svg(
    size,
    rect({ x: inner.x + 1, y: inner.y + 1, width: inner.width - 2, height: inner.height - 2 }, radius, ''),
  );
  const rim = drawShapes(size, shadowed(size, shape, inner.width / 30, 0.4));
  return quickPng(rim.composite([{ input: hole, blend: 'dest-out' }]));
}
