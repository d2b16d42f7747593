import type { ArtworkOf } from './artwork.js';
import { drawShapes, quickPng } from './svg.js';

/** A tinted ring. Its white edge sets it off from a picture of its own colour. */
export function drawRipple({ side, radius, double, em, colour }: ArtworkOf<'ripple'>): Promise<Buffer> {
  const line = Math.max(1.5, 0.11 * em);
  const circle = (r: number, attributes: string): string =>
    `<circle cx="${side / 2}" cy="${side / 2}" r="${r}" ${attributes}/>`;
  const ring = (r: number): string =>
    circle(r, `fill="none" stroke="#ffffff" stroke-opacity="0.55" stroke-width="${1.7 * line}"`) +
    circle(r, `fill="none" stroke="${colour}" stroke-width="${line}"`);
  const shapes =
    circle(radius, `fill="${colour}" fill-opacity="0.22"`) + ring(radius) + (double ? ring(0.6 * radius) : '');
  return quickPng(drawShapes({ width: side, height: side }, shapes));
}
