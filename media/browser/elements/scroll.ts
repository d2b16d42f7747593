import type { ElementHandle, Frame, Page } from 'playwright-core';
import type { Point } from '../../geometry.js';
import { centre, holds, intersection, inverse, mapBox, mapPoint } from './boxes.js';
import { call } from './call.js';
import type { Aspect, Move } from './protocol.js';
import { ownVisible, portalsOf, reachableViews, type View, viewOf } from './views.js';

export interface Scroll {
  /** How far the content moves, in CSS pixels. */
  distance: number;
  /** A point over the scroller. */
  at: Point;
  /** Jumps to a share of the way, from 0 to 1. */
  to(share: number): Promise<void>;
}

/** The moves of one frame. Both frames and moves are listed from the inside out. */
interface Leg {
  view: View;
  moves: Move[];
}

function scrollOf(legs: Leg[], pointer?: Point): Scroll | undefined {
  const moves = legs.flatMap(({ view, moves }) =>
    moves.map(({ from, to, port }) => ({
      distance: Math.hypot((to.x - from.x) * view.scale.x, (to.y - from.y) * view.scale.y),
      port: intersection(mapBox(view, port), view.visible) ?? mapBox(view, port),
    })),
  );
  const distance = moves.reduce((sum, move) => sum + move.distance, 0);
  const port = moves.at(-1)?.port;
  if (!port || distance < 1) return undefined;
  const moving = legs.filter((leg) => leg.moves.length > 0);
  return {
    distance,
    at: pointer && holds(port, pointer) ? pointer : centre(port),
    async to(share) {
      await Promise.all(moving.map((leg) => call(leg.view.frame, 'scroll', leg.moves, share)));
    },
  };
}

export async function planScroll(
  frame: Frame,
  handle: ElementHandle,
  aspect: Aspect,
  where: 'ifNeeded' | 'start',
): Promise<Scroll | undefined> {
  const legs: Leg[] = [];
  let view = await viewOf(frame);
  let plan = view && (await call(frame, 'reveal', handle, aspect, where));
  while (view && plan) {
    legs.push({ view, moves: plan.moves });
    if (!view.parent) return scrollOf(legs);
    const { iframe, portal, view: around } = view.parent;
    const moved = legs.some(({ moves }) => moves.length > 0);
    plan = await call(around.frame, 'reveal', iframe, mapBox(portal, plan.box), moved ? 'ifNeeded' : where);
    view = around;
  }
  return undefined;
}

/** Scrolls the page's main scroller, down for positive `pixels`. Undefined if it is already at that end. */
export async function scrollBy(page: Page, pixels: number, pointer: Point): Promise<Scroll | undefined> {
  const views = (await reachableViews(page)).filter(
    (view) => view.visible && !portalsOf(view).some(({ covered }) => covered),
  );
  const scrollers = await Promise.all(
    views.map(async (view) => {
      const at = mapPoint(inverse(view), pointer);
      const main = await call(view.frame, 'mainScroller', pixels / view.scale.y, at, ownVisible(view));
      return main ? [{ view, moves: [main.move], weight: main.weight * view.scale.x * view.scale.y }] : [];
    }),
  );
  const ranked = scrollers.flat().sort((a, b) => b.weight - a.weight);
  return scrollOf(ranked.slice(0, 1), pointer);
}
