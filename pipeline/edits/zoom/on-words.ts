import type { Box, Size } from '../../../media/geometry.js';
import { eased, fitBox } from '../../model/geometry/box.js';
import { clamp, contains } from '../../model/index.js';
import { placesOf } from '../anchor.js';
import type { ZoomOnWords } from './spelling.js';
import type { Zoom } from './view.js';

const usualScale = 2;
/** Shares of the view: the most that the words fill, and the border that they may not enter without moving it. */
const [mostFilled, border] = [0.7, 0.12];
/** Seconds: how long the view takes to move, and how long before the words reach the border it starts. */
const [glide, lead] = [0.8, 0.4];

export function scaleFor(edit: ZoomOnWords, frame: Size): number {
  const widest = placesOf(edit).reduce(
    (most, { width, height }) => Math.max(most, width / frame.width, height / frame.height),
    0,
  );
  return edit.scale ?? clamp(mostFilled / widest, 1, usualScale);
}

/** A zoom whose region holds still while its words stay well inside it, and otherwise glides to where they are going. */
export function zoomOnWords(edit: ZoomOnWords, frame: Size, bounds: Box): Zoom {
  const places = placesOf(edit);
  const scale = scaleFor(edit, frame);
  const [width, height] = [frame.width / scale, frame.height / scale];
  const around = (words: Box): Box =>
    fitBox(frame, { x: words.x + (words.width - width) / 2, y: words.y + (words.height - height) / 2, width }, bounds);
  const inner = ({ x, y }: Box): Box => ({
    x: x + border * width,
    y: y + border * height,
    width: (1 - 2 * border) * width,
    height: (1 - 2 * border) * height,
  });
  const start = around(places[0] ?? bounds);
  const moves: { at: number; x: number; y: number }[] = [];
  let [view, busyUntil] = [start, 0];
  for (const [index, place] of places.entries()) {
    if (place.to <= busyUntil || contains(inner(view), place)) continue;
    const at = Math.max(place.from, busyUntil);
    let ahead = index;
    while ((places[ahead + 1]?.from ?? Number.POSITIVE_INFINITY) <= at + lead) ahead += 1;
    // Words that are about to leave the screen are not chased.
    if ((places[ahead]?.to ?? 0) < at + lead) continue;
    const next = around(places[ahead] ?? place);
    const [x, y] = [next.x - view.x, next.y - view.y];
    if (Math.abs(x) < (border * width) / 2 && Math.abs(y) < (border * height) / 2 && contains(view, place)) continue;
    moves.push({ at, x, y });
    [view, busyUntil] = [next, at + lead];
  }
  const cornerAt = (time: number): Pick<Box, 'x' | 'y'> => {
    const along = (axis: 'x' | 'y'): number =>
      moves.reduce((sum, move) => sum + move[axis] * eased((time - move.at + lead) / glide), start[axis]);
    return { x: along('x'), y: along('y') };
  };
  return { ...start, from: edit.from, to: edit.to, ease: edit.ease, cornerAt };
}
