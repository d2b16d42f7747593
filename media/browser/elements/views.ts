import type { ElementHandle, Frame, Page } from 'playwright-core';
import type { Box } from '../../geometry.js';
import { intersection, inverse, type Mapping, mapBox, mapPoint } from './boxes.js';
import { call, unlessGone } from './call.js';
import type { Portal } from './protocol.js';

/** A frame, and how its pixels map to the top page's. */
export interface View extends Mapping {
  frame: Frame;
  /** Unset for the top page. */
  parent?: { view: View; iframe: ElementHandle; portal: Portal };
  /** The part of the top page that shows it. */
  visible?: Box;
}

const everywhere = { x: -1e6, y: -1e6, width: 2e6, height: 2e6 };
const iframes = new WeakMap<Frame, ElementHandle>();

const topView = (frame: Frame): View => ({ frame, origin: { x: 0, y: 0 }, scale: { x: 1, y: 1 }, visible: everywhere });

async function childView(view: View, frame: Frame): Promise<View | undefined> {
  const iframe = iframes.get(frame) ?? (await unlessGone(frame.frameElement()));
  if (!iframe) return undefined;
  iframes.set(frame, iframe);
  const portal = await call(view.frame, 'portal', iframe);
  // A frame that has not begun to load, such as a lazy one, has no context, and a call to it would never return.
  if (!portal || (portal.empty && !frame.url())) return undefined;
  return {
    frame,
    parent: { view, iframe, portal },
    origin: mapPoint(view, portal.origin),
    scale: { x: view.scale.x * portal.scale.x, y: view.scale.y * portal.scale.y },
    visible: intersection(view.visible, portal.visible && mapBox(view, portal.visible)),
  };
}

/** Undefined if the frame is hidden or gone. */
export async function viewOf(frame: Frame): Promise<View | undefined> {
  if (frame.isDetached()) return undefined;
  const parent = frame.parentFrame();
  if (!parent) return topView(frame);
  const around = await viewOf(parent);
  return around && childView(around, frame);
}

/** The top page, and every frame that is not hidden. */
export function viewsOf(page: Page): Promise<View[]> {
  const withChildren = async (view: View | undefined): Promise<View[]> => {
    if (!view) return [];
    const children = view.frame.childFrames().map(async (frame) => withChildren(await childView(view, frame)));
    return [view, ...(await Promise.all(children)).flat()];
  };
  return withChildren(topView(page.mainFrame()));
}

/** The iframes around a view, from the outside in. */
export const portalsOf = ({ parent }: View): Portal[] => (parent ? [...portalsOf(parent.view), parent.portal] : []);

/** The views in which a target may be. */
export const reachableViews = async (page: Page): Promise<View[]> =>
  (await viewsOf(page)).filter((view) => portalsOf(view).every(({ reachable }) => reachable));

/** The part of a frame that is in view, in its own pixels. */
export const ownVisible = (view: View): Box =>
  view.visible ? mapBox(inverse(view), view.visible) : { x: 0, y: 0, width: 0, height: 0 };
