// What lies on top of what.
import type { Box, Point } from '../../../../geometry.js';
import { area, bottom, centre, holds, intersection, right } from '../../../elements/boxes.js';
import { boxOf, clippersAround, viewport, windowOf } from './layout.js';
import { innermost, isWithin, lineage, perLook, styleOf } from './tree.js';

const hitAt = perLook((spot: string) => {
  const [x = 0, y = 0] = spot.split(' ').map(Number);
  return innermost((root) => root.elementFromPoint(x, y));
});

/** A hit test is slow, and the matches that are out of view ask about the same few points. */
export const elementAt = ({ x, y }: Point): Element | undefined => hitAt(`${x} ${y}`);

const floats = (element: Element): boolean => /fixed|absolute/.test(styleOf(element).position);

/** The dialog or the open menu that holds an element. */
export function popupOf(element: Element): Element | undefined {
  return lineage(element).find((at) => {
    if (at.matches('dialog[open], :popover-open, [role=dialog], [role=alertdialog], [aria-modal=true]')) return true;
    // A sidebar may have the role of a menu too, but it is as tall as the page or as wide.
    const layer = at.matches('[role=menu], [role=listbox]') && lineage(at).slice(0, 5).find(floats);
    return layer && boxOf(layer).height < innerHeight * 0.9 && boxOf(layer).width < innerWidth * 0.9;
  });
}

const fillsView = (element: Element): boolean =>
  element.matches(':modal') ||
  (floats(element) && area(intersection(boxOf(element), viewport())) > 0.8 * area(viewport()));

/** Whether a dialog, a menu or a backdrop lies over the box, or would once it is scrolled into view. */
export function isCovered(element: Element, box: Box): boolean {
  const open = windowOf(clippersAround(element)) ?? viewport();
  const middle = centre(intersection(box, open) ?? box);
  const top = elementAt({
    x: Math.min(Math.max(middle.x, open.x + 1), right(open) - 1),
    y: Math.min(Math.max(middle.y, open.y + 1), bottom(open) - 1),
  });
  if (!top || isWithin(top, element) || isWithin(element, top)) return false;
  const layer = (holds(open, middle) ? popupOf(top) : undefined) ?? lineage(top).find(fillsView);
  return layer !== undefined && !isWithin(element, layer);
}

/** Whether a fixed layer lies over the whole page. */
export function isBehindBackdrop(): boolean {
  const top = elementAt(centre(viewport()));
  const isBackdrop = (at: Element) =>
    at.matches('[aria-modal=true]') || (styleOf(at).position === 'fixed' && fillsView(at));
  return top !== undefined && lineage(top).some(isBackdrop);
}
