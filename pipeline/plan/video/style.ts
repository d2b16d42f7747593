import type { Box } from '../../../media/geometry.js';
import { surroundOf } from '../../edits/index.js';
import type { Clip, Overlay } from '../../model/index.js';
import type { Format } from './format.js';

/** The background, shadow and corners round a clip's picture. */
export function styleOverlays({ spec }: Clip, picture: Box, { width, height }: Format): Overlay[] {
  const surround = surroundOf(spec);
  if (!surround) return [];
  const { background, shadow, radius = Math.round(Math.min(picture.width, picture.height) / 70) } = surround;
  // Four strips take a fraction of the memory of one image with a hole. They meet at even pixels, just inside the corners.
  const inset = (start: number, length: number, whole: number, by: number): [number, number] => {
    const first = Math.min(whole, 2 * Math.ceil((start + by) / 2));
    return [first, Math.max(first, 2 * Math.floor((start + length - by) / 2))];
  };
  const [[left, right], [top, bottom]] = [
    inset(picture.x, picture.width, width, 0),
    inset(picture.y, picture.height, height, radius),
  ];
  const strips = [
    { x: 0, y: 0, width, height: top },
    { x: 0, y: top, width: left, height: bottom - top },
    { x: right, y: top, width: width - right, height: bottom - top },
    { x: 0, y: bottom, width, height: height - bottom },
  ];
  return strips
    .filter((part) => part.width > 0 && part.height > 0)
    .map((part) => {
      const artwork = { kind: 'style', size: { width, height }, picture, background, radius, shadow, part } as const;
      return { layer: 'style', poses: [{ from: 0, to: Number.POSITIVE_INFINITY, x: part.x, y: part.y, artwork }] };
    });
}
