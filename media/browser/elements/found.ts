import type { ElementHandle, Frame, Page } from 'playwright-core';
import type { Box, Point } from '../../geometry.js';
import { inverse, mapBox, mapPoint } from './boxes.js';
import { call, handleOf, unlessGone } from './call.js';
import type { Aspect } from './protocol.js';
import { planScroll, type Scroll } from './scroll.js';
import { ownVisible, viewOf, viewsOf } from './views.js';

/** Where an element is now, in the CSS pixels of the top page's viewport. */
export interface Place {
  /** A control's whole box, or only the words of plain text. */
  box: Box;
  /** The part that no scroller, frame or viewport cuts off. */
  visible?: Box;
  /** A natural spot at which a click hits it or its label. */
  point?: Point;
  /** What covers it, where it is in view and has no `point`. */
  blockedBy?: string;
  /** What covers it cannot be seen through. */
  obscured?: boolean;
  enabled: boolean;
}

export interface Found {
  handle: ElementHandle;
  /** How many other matches are just as good. */
  rivals: number;
  /** For a click: it is plain text, and no role, cursor or handler suggests that it can be clicked. */
  inert?: boolean;
  /** Undefined once it is detached or hidden. */
  place(): Promise<Place | undefined>;
  /** Undefined if nothing has to move. */
  scrollPlan(where: 'ifNeeded' | 'start'): Promise<Scroll | undefined>;
}

async function placeOf(frame: Frame, handle: ElementHandle, aspect: Aspect): Promise<Place | undefined> {
  const view = await viewOf(frame);
  const own = view && (await call(frame, 'place', handle, aspect, ownVisible(view)));
  if (!view || !own) return undefined;
  let points = own.points.map((point) => mapPoint(view, point));
  let { blockedBy } = own;
  for (let { parent } = view; parent && points.length > 0; parent = parent.view.parent) {
    const inward = inverse(parent.view);
    const local = points.map((point) => mapPoint(inward, point));
    const reach = await call(parent.view.frame, 'reach', parent.iframe, local);
    points = points.filter((_, index) => reach?.hits[index]);
    blockedBy = reach?.blockedBy;
  }
  const [point] = points;
  return {
    box: mapBox(view, own.box),
    ...(own.visible && { visible: mapBox(view, own.visible) }),
    ...(point ? { point } : blockedBy && { blockedBy }),
    ...(own.obscured && { obscured: true }),
    enabled: own.enabled,
  };
}

export const foundIn = (frame: Frame | undefined, handle: ElementHandle, aspect: Aspect): Found => ({
  handle,
  rivals: 0,
  place: async () => frame && placeOf(frame, handle, aspect),
  scrollPlan: async (where) => frame && planScroll(frame, handle, aspect, where),
});

export const foundOf = async (handle: ElementHandle): Promise<Found> =>
  foundIn((await unlessGone(handle.ownerFrame())) ?? undefined, handle, { use: 'click' });

/** The element that keys go to, unless that is just the page. */
export async function focused(page: Page): Promise<Found | undefined> {
  const views = await viewsOf(page);
  let { frame } = views[0] ?? {};
  while (frame) {
    const id = await call(frame, 'focused');
    const handle = id === undefined ? undefined : await handleOf(frame, id);
    if (!handle) return undefined;
    const inner: Frame | null | undefined =
      frame.childFrames().length > 0 ? await unlessGone(handle.contentFrame()) : null;
    if (!inner) return foundIn(frame, handle, { use: 'type' });
    frame = views.find((view) => view.frame === inner)?.frame;
  }
  return undefined;
}
