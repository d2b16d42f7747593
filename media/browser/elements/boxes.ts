// Box arithmetic, for Node and the page alike.
import type { Box, Point } from '../../geometry.js';

export const right = (box: Box): number => box.x + box.width;
export const bottom = (box: Box): number => box.y + box.height;
export const area = (box: Box | undefined): number => (box ? box.width * box.height : 0);
export const centre = (box: Box): Point => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });

export const holds = (box: Box, { x, y }: Point): boolean =>
  x >= box.x && x <= right(box) && y >= box.y && y <= bottom(box);

export function intersection(a: Box | undefined, b: Box | undefined): Box | undefined {
  if (!a || !b) return undefined;
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [width, height] = [Math.min(right(a), right(b)) - x, Math.min(bottom(a), bottom(b)) - y];
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

export function boundingBox(boxes: readonly Box[]): Box | undefined {
  if (boxes.length === 0) return undefined;
  return boxes.reduce((a, b) => {
    const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
    return { x, y, width: Math.max(right(a), right(b)) - x, height: Math.max(bottom(a), bottom(b)) - y };
  });
}

/** The space between two boxes along each axis. It is negative where they overlap. */
export const gapBetween = (a: Box, b: Box): Point => ({
  x: Math.max(a.x - right(b), b.x - right(a)),
  y: Math.max(a.y - bottom(b), b.y - bottom(a)),
});

export const onOneLine = (a: Box, b: Box): boolean => -gapBetween(a, b).y > Math.min(a.height, b.height) / 2;

/** Maps a frame's pixels to those of a frame around it: scaled, then moved. */
export interface Mapping {
  origin: Point;
  scale: Point;
}

export const mapPoint = ({ origin, scale }: Mapping, { x, y }: Point): Point => ({
  x: origin.x + x * scale.x,
  y: origin.y + y * scale.y,
});

export const mapBox = (mapping: Mapping, box: Box): Box => ({
  ...mapPoint(mapping, box),
  width: box.width * mapping.scale.x,
  height: box.height * mapping.scale.y,
});

export const inverse = ({ origin, scale }: Mapping): Mapping => ({
  origin: { x: -origin.x / scale.x, y: -origin.y / scale.y },
  scale: { x: 1 / scale.x, y: 1 / scale.y },
});
