import type { Box } from '../../../media/geometry.js';

export const formatBox = ({ x, y, width, height }: Box): string => `${x},${y},${width}x${height}`;

export const sameBox = (a: Box, b: Box): boolean =>
  a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Colour at half resolution needs even places and sizes. */
export const evenDown = (length: number): number => 2 * Math.floor(length / 2);

export function contains(outer: Box, inner: Box): boolean {
  return (
    inner.x >= outer.x &&
    inner.y >= outer.y &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height
  );
}

export function overlap(a: Box, b: Box, margin = 0): boolean {
  return (
    a.x < b.x + b.width + margin &&
    b.x < a.x + a.width + margin &&
    a.y < b.y + b.height + margin &&
    b.y < a.y + a.height + margin
  );
}

export const grown = ({ x, y, width, height }: Box, by: number): Box => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

/** The part of a box that lies in `bounds`. */
export function clipped(box: Box, bounds: Box): Box {
  const [x, y] = [Math.max(box.x, bounds.x), Math.max(box.y, bounds.y)];
  const width = Math.min(box.x + box.width, bounds.x + bounds.width) - x;
  return {
    x,
    y,
    width: Math.max(1, width),
    height: Math.max(1, Math.min(box.y + box.height, bounds.y + bounds.height) - y),
  };
}

export function union(a: Box, b: Box): Box {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

/** A box of the given shape and width, in whole pixels, as near to a corner as `bounds` allow. */
export function fitBox(
  shape: Pick<Box, 'width' | 'height'>,
  { x, y, width: wanted }: Omit<Box, 'height'>,
  bounds: Box,
): Box {
  const width = Math.max(
    1,
    Math.min(Math.round(wanted), bounds.width, Math.floor((bounds.height * shape.width) / shape.height)),
  );
  const height = Math.max(1, Math.round((width * shape.height) / shape.width));
  return {
    x: clamp(Math.round(x), bounds.x, bounds.x + bounds.width - width),
    y: clamp(Math.round(y), bounds.y, bounds.y + bounds.height - height),
    width,
    height,
  };
}

/** Runs from 0 to 1 with no jolt at either end. */
export function eased(share: number): number {
  const t = clamp(share, 0, 1);
  return t * t * (3 - 2 * t);
}

export const boxAdvice = 'Write X,Y,WxH in pixels, such as 0,0,720x540.';

export function readBox(written: string): Box | undefined {
  const [x, y, width, height] =
    /^(\d{1,5}) ?, ?(\d{1,5}) ?, ?(\d{1,5}) ?[x×X,] ?(\d{1,5})$/.exec(written)?.slice(1).map(Number) ?? [];
  return x !== undefined && y !== undefined && width && height ? { x, y, width, height } : undefined;
}
