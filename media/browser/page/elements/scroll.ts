import type { Box, Point } from '../../../geometry.js';
import { area, bottom, gapBetween, holds, intersection, right } from '../../elements/boxes.js';
import type { Aspect, Move } from '../../elements/protocol.js';
import { isBehindBackdrop, isCovered } from './dom/layers.js';
import {
  type Axis,
  axes,
  boxOf,
  clippersAround,
  clippersOf,
  isShown,
  overflowOf,
  portOf,
  rootScroller,
  scaleOf,
  scrollRange,
  viewport,
  windowOf,
} from './dom/layout.js';
import { elementOf, idOf, isWithin, parentOf, styleOf, subtree } from './dom/tree.js';
import { shapeOf } from './place.js';

/** The space that is left between an element and the edge that it is scrolled to. */
const margin = 24;

const offsetOf = (scroller: Element): Point => ({ x: scroller.scrollLeft, y: scroller.scrollTop });
const jump = (scroller: Element, { x, y }: Point): void => scroller.scrollTo({ left: x, top: y, behavior: 'instant' });
const snapper = (scroller: Element): HTMLElement =>
  (scroller === rootScroller() ? document.documentElement : scroller) as HTMLElement;
const snaps = (scroller: Element): boolean => styleOf(snapper(scroller)).scrollSnapType !== 'none';

function moveBy(scroller: Element, by: Point): Move {
  const from = offsetOf(scroller);
  let to = { ...from };
  for (const axis of axes) {
    const [least, most] = scrollRange(scroller, axis);
    if (by[axis.at])
      to[axis.at] = Math.min(Math.max(from[axis.at] + by[axis.at] / scaleOf(scroller)[axis.at], least), most);
  }
  // A move ends where the browser would snap to, so that nothing jumps afterwards.
  if (snaps(scroller) && (to.x !== from.x || to.y !== from.y)) {
    jump(scroller, to);
    to = offsetOf(scroller);
    jump(scroller, from);
  }
  return { id: idOf(scroller), from, to, port: windowOf(clippersOf(scroller)) ?? portOf(scroller) };
}

/** The sticky and fixed bars that may lie over an element in a scroller: where each is, and where it will stick. */
function barsOver(element: Element, scroller: Element): { now: Box; stuck: Box }[] {
  const port = portOf(scroller);
  return subtree().flatMap((bar) => {
    const style = styleOf(bar);
    if (style.position !== 'fixed' && style.position !== 'sticky') return [];
    const now = boxOf(bar);
    if (isWithin(element, bar) || !isShown(bar) || area(intersection(now, port)) > area(port) / 2) return [];
    if (style.position === 'fixed')
      return style.pointerEvents === 'none' || clippersOf(element).at(-1) !== rootScroller() ? [] : { now, stuck: now };
    const reign = bar.closest('table') ?? parentOf(bar);
    if (!reign || !isWithin(element, reign) || !clippersAround(bar).includes(scroller)) return [];
    const [top, low, left] = [style.top, style.bottom, style.left].map(Number.parseFloat) as [number, number, number];
    const y = Number.isNaN(top) ? (Number.isNaN(low) ? now.y : bottom(port) - low - now.height) : port.y + top;
    return { now, stuck: { ...now, y, x: Number.isNaN(left) ? now.x : port.x + left } };
  });
}

/** How far to scroll along one axis. */
function shiftFor(
  box: Box,
  port: Box,
  bars: { now: Box; stuck: Box }[],
  axis: Axis,
  where: 'ifNeeded' | 'start',
): number {
  const { at, size } = axis;
  const end = at === 'x' ? right : bottom;
  const across = at === 'x' ? 'y' : 'x';
  const inLine = bars.filter(({ now }) => gapBetween(now, box)[across] < 0 && now[size] < port[size] / 2);
  let [from, to] = [port[at], end(port)];
  for (const { stuck } of inLine) {
    if (end(stuck) < port[at] + port[size] / 2) from = Math.max(from, end(stuck));
    else if (stuck[at] > port[at] + port[size] / 2) to = Math.min(to, stuck[at]);
  }
  const room = to - from;
  const toStart = box[at] - from - Math.min(margin, Math.max(0, (room - box[size]) / 2));
  if (where === 'start' && at === 'y') return toStart;
  if (box[size] > room) return Math.min(end(box), to) - Math.max(box[at], from) > room / 2 ? 0 : toStart;
  const isInside = box[at] >= port[at] - 1 && end(box) <= end(port) + 1;
  if (isInside && inLine.every(({ now }) => gapBetween(now, box)[at] >= -1)) return 0;
  return box[at] + box[size] / 2 - (from + to) / 2;
}

export function reveal(
  element: Element,
  what: Aspect | Box,
  where: 'ifNeeded' | 'start',
): { moves: Move[]; box: Box } | undefined {
  const shape =
    'use' in what ? shapeOf(element, what) : { face: element, box: what, clippers: clippersAround(element) };
  if (!shape) return undefined;
  let { box } = shape;
  const moves: Move[] = [];
  let alignment = where;
  for (const scroller of shape.clippers) {
    const port = portOf(scroller);
    const free = axes.filter(
      (axis) => overflowOf(scroller, axis) === 'scrolled' && scrollRange(scroller, axis).some(Boolean),
    );
    if (free.length > 0) {
      const bars = barsOver(shape.face, scroller);
      const by = { x: 0, y: 0 };
      for (const axis of free) by[axis.at] = shiftFor(box, port, bars, axis, alignment);
      const move = moveBy(scroller, by);
      const [x, y] = axes.map(({ at }) => (move.to[at] - move.from[at]) * scaleOf(scroller)[at]) as [number, number];
      if (Math.hypot(x, y) >= 1) moves.push(move);
      box = { ...box, x: box.x - x, y: box.y - y };
      if (Math.abs(y) >= 1) alignment = 'ifNeeded';
    }
    box = intersection(box, port) ?? box;
  }
  return { moves, box };
}

/** The scroller that takes up most of the view. One under the pointer counts double, and one that barely moves less. */
export function mainScroller(pixels: number, pointer: Point, within?: Box): { move: Move; weight: number } | undefined {
  const [, down] = axes;
  const weighed = subtree().flatMap((scroller) => {
    if (overflowOf(scroller, down) !== 'scrolled') return [];
    const [least, most] = scrollRange(scroller, down);
    const port = most - least > 1 && intersection(windowOf(clippersOf(scroller)), within ?? viewport());
    const isRoot = scroller === rootScroller();
    if (!port || !(isRoot || isShown(scroller))) return [];
    const isUnder = isRoot ? isBehindBackdrop() : isCovered(scroller, port);
    return {
      scroller,
      weight: area(port) * (holds(port, pointer) ? 2 : 1) * (most - least < 50 ? 0.05 : 1) * (isUnder ? 0.001 : 1),
    };
  });
  const [main] = weighed.sort((a, b) => b.weight - a.weight);
  return main && { move: moveBy(main.scroller, { x: 0, y: pixels }), weight: main.weight };
}

/** The scrollers whose snapping is off while they move, with their own inline values. */
const unsnapped = new WeakMap<Element, string>();

export function scroll(moves: Move[], share: number): void {
  for (const { id, from, to } of moves) {
    const scroller = elementOf(id);
    if (!scroller) continue;
    const { style } = snapper(scroller);
    if (snaps(scroller)) {
      unsnapped.set(scroller, style.scrollSnapType);
      style.setProperty('scroll-snap-type', 'none', 'important');
    }
    const along = (at: 'x' | 'y') =>
      Math.round((from[at] + (to[at] - from[at]) * share) * devicePixelRatio) / devicePixelRatio;
    jump(scroller, { x: along('x'), y: along('y') });
    const own = unsnapped.get(scroller);
    if (share >= 1 && own !== undefined) {
      style.setProperty('scroll-snap-type', own);
      unsnapped.delete(scroller);
    }
  }
}
