import type { Box, Size } from '../../../media/geometry.js';
import { clamp, contains, fitBox, union } from '../geometry/box.js';
import { findLastSorted } from '../timeline/ranges.js';
import { blurred, easedOver, withoutDips } from './series.js';

export const mouseModes = ['fixed', 'stretch', 'follow'] as const;

/** From this time on, the pointer is here. */
export type PointerSample = [seconds: number, x: number, y: number];

export interface Camera {
  mode: (typeof mouseModes)[number];
  region: Box;
  desktop: Size;
  pointer: readonly PointerSample[];
}

/** Room around a pointer that has left the region, enough for its arrow. */
const margin = 32;
/** Half of the time that a move of the view takes. */
const easeSeconds = 0.3;
/** A pointer must stay in the region this long before the view returns. */
const holdSeconds = 2;
/** A frame is grabbed, and the pointer asked for, a little off their times. */
const jitter = 0.04;

interface Wanted {
  /** Where the pointer is at the frame's time. */
  point: Box;
  /** All that the view should hold. */
  box: Box;
  outside: boolean;
}

function wantedAt(time: number, { region, desktop, pointer }: Camera): Wanted {
  const indexAt = (moment: number): number =>
    Math.max(
      0,
      findLastSorted(pointer, ([seconds]) => seconds <= moment),
    );
  // Another monitor's positions lie off this desktop.
  const spot = ([, x, y]: PointerSample = [0, region.x, region.y]): Box => ({
    x: clamp(x, 0, desktop.width - 1),
    y: clamp(y, 0, desktop.height - 1),
    width: 1,
    height: 1,
  });
  const point = spot(pointer[indexAt(time)]);
  const swept = pointer
    .slice(indexAt(time - jitter), indexAt(time + jitter) + 1)
    .map(spot)
    .reduce(union, point);
  if (contains(region, swept)) return { point, box: swept, outside: false };
  const [x, y] = [Math.max(0, swept.x - margin), Math.max(0, swept.y - margin)];
  const [right, bottom] = [
    Math.min(desktop.width, swept.x + swept.width + margin),
    Math.min(desktop.height, swept.y + swept.height + margin),
  ];
  return { point, box: { x, y, width: right - x, height: bottom - y }, outside: true };
}

const axes = [
  ['x', 'width'],
  ['y', 'height'],
] as const;

/** Keeps each side's extension constant while the pointer stays away and within a tolerance, so a wiggle moves nothing. */
function levelled(sides: readonly number[][], away: readonly number[], tolerance: number): number[][] {
  const result = sides.map((side) => [...side]);
  for (let from = 0, to = 1; from < away.length; from = to, to += 1) {
    if (!away[from]) continue;
    let bounds = sides.map((side) => [side[from] ?? 0, side[from] ?? 0] as const);
    for (; away[to]; to += 1) {
      const wider = bounds.map(
        ([least, most], index) =>
          [Math.min(least, sides[index]?.[to] ?? 0), Math.max(most, sides[index]?.[to] ?? 0)] as const,
      );
      if (wider.some(([least, most]) => most - least > tolerance)) break;
      bounds = wider;
    }
    for (const [index, [, most]] of bounds.entries()) result[index]?.fill(most, from, to);
  }
  return result;
}

/** Views that hold both the region and the pointer, as far as the desktop has room. */
function stretched(
  wanted: readonly Wanted[],
  away: readonly number[],
  { region, desktop }: Camera,
  [ease, hold]: [number, number],
): Box[] {
  const reaches = axes.flatMap(([start, length]) => [
    wanted.map(({ box }) => Math.max(0, region[start] - box[start])),
    wanted.map(({ box }) => Math.max(0, box[start] + box[length] - region[start] - region[length])),
  ]);
  const sides = levelled(
    reaches.map((side) => withoutDips(side, hold)),
    away,
    Math.max(3 * margin, 0.15 * region.width),
  ).map((side) => easedOver(side, ease));
  return wanted.map((_, frame) => {
    const [left = 0, right = 0, top = 0, bottom = 0] = sides.map((side) => side[frame]);
    const needed = Math.max(
      region.width + left + right,
      ((region.height + top + bottom) * region.width) / region.height,
    );
    const { width, height } = fitBox(
      region,
      { x: 0, y: 0, width: Math.ceil(needed - 1e-6) },
      { x: 0, y: 0, ...desktop },
    );
    // Spare room is shared out evenly. Where there is too little, the region gives way to the pointer.
    const corner = (start: number, spareFrames: number, before: number, after: number): number =>
      start - before - (spareFrames >= 0 ? spareFrames / 2 : (spareFrames * after) / (before + after || 1));
    return {
      x: corner(region.x, width - region.width - left - right, left, right),
      y: corner(region.y, height - region.height - top - bottom, top, bottom),
      width,
      height,
    };
  });
}

/** Views of the region's size that stay put until the pointer pushes at an edge, and go home when it does. */
function following(
  wanted: readonly Wanted[],
  away: readonly number[],
  { region }: Camera,
  [ease]: [number, number],
): Box[] {
  const [xs = [], ys = []] = axes.map(([start, length]) => {
    let corner = region[start];
    const lazy = wanted.map(({ box }, frame) => {
      corner = away[frame] ? clamp(corner, box[start] + box[length] - region[length], box[start]) : region[start];
      return corner;
    });
    return blurred(lazy, ease);
  });
  return wanted.map((_, frame) => ({ ...region, x: xs[frame] ?? 0, y: ys[frame] ?? 0 }));
}

/** Moves each view as far as it must to hold the pointer: smoothly where there is time, and at once where there is none. */
function holding(views: readonly Box[], wanted: readonly Wanted[], { desktop }: Camera, ease: number): Box[] {
  const held = views.map((view) => ({ ...view }));
  for (const [start, length] of axes) {
    const pairs = held.map((view, frame) => [view, wanted[frame] as Wanted] as const);
    const forward = easedOver(
      pairs.map(([view, { box }]) => Math.max(0, box[start] + box[length] - view[start] - view[length])),
      ease,
    );
    const back = easedOver(
      pairs.map(([view, { box }]) => Math.max(0, view[start] - box[start])),
      ease,
    );
    for (const [frame, [view, { box, point }]] of pairs.entries()) {
      let corner = Math.round(view[start] + (forward[frame] ?? 0) - (back[frame] ?? 0));
      for (const each of [box, point]) corner = clamp(corner, each[start] + each[length] - view[length], each[start]);
      view[start] = clamp(corner, 0, desktop[length] - view[length]);
    }
  }
  return held;
}

/** The part of the desktop that each frame shows. It knows the whole track, so it moves early and never pumps. */
export function cameraViews(camera: Camera, fps: number, frames: number): Box[] {
  if (camera.mode === 'fixed') return Array<Box>(frames).fill(camera.region);
  const wanted = Array.from({ length: frames }, (_, frame) => wantedAt(frame / fps, camera));
  const radii: [number, number] = [Math.max(1, Math.round(easeSeconds * fps)), Math.ceil((holdSeconds * fps) / 2)];
  const away = withoutDips(
    wanted.map(({ outside }) => Number(outside)),
    radii[1],
  );
  return holding(
    (camera.mode === 'stretch' ? stretched : following)(wanted, away, camera, radii),
    wanted,
    camera,
    radii[0],
  );
}
