// Where elements are, what clips them, and whether they can be seen.
import type { Box, Point } from '../../../../geometry.js';
import { boundingBox, intersection } from '../../../elements/boxes.js';
import { childrenOf, isElement, isText, lineage, parentOf, perLook, styleOf } from './tree.js';

export const axes = [
  { at: 'x', size: 'width', overflow: 'overflowX', offset: 'scrollLeft', extent: 'scrollWidth' },
  { at: 'y', size: 'height', overflow: 'overflowY', offset: 'scrollTop', extent: 'scrollHeight' },
] as const;
export type Axis = (typeof axes)[number];

export const plainBox = ({ x, y, width, height }: Box): Box => ({ x, y, width, height });
export const viewport: () => Box = perLook<void, Box>(() => ({ x: 0, y: 0, width: innerWidth, height: innerHeight }));
export const rootScroller = (): Element => document.scrollingElement ?? document.documentElement;

const range = document.createRange();

/** A box for each line of a text node, or of a part of it. */
export function textBoxes(node: Text, from = 0, to = node.length): Box[] {
  range.setStart(node, Math.min(from, node.length));
  range.setEnd(node, Math.min(to, node.length));
  return [...range.getClientRects()].filter(({ width, height }) => width > 0 && height > 0).map(plainBox);
}

export const boxOf: (element: Element) => Box = perLook((element) => {
  const box = plainBox(element.getBoundingClientRect());
  if (box.width > 0 && box.height > 0) return box;
  // An element with `display: contents`, or with only floats in it, is as large as what it holds.
  const { display, overflow } = styleOf(element);
  if (display === 'none' || overflow !== 'visible') return box;
  const inner = childrenOf(element).flatMap((child) =>
    isText(child) ? textBoxes(child) : isElement(child) ? boxOf(child) : [],
  );
  return boundingBox(inner.filter(({ width, height }) => width > 0 && height > 0)) ?? box;
});

/** The box around all the text in an element, wherever it is placed. It leaves out shadow roots. */
export function contentBox(element: Element): Box {
  range.selectNodeContents(element);
  return range.getBoundingClientRect();
}

/** How much transforms and zoom enlarge an element. */
export function scaleOf(element: Element): Point {
  const { offsetWidth, offsetHeight } = element as HTMLElement;
  const { width, height } = element.getBoundingClientRect();
  // The offset sizes are rounded.
  const ratio = (drawn: number, laidOut: number) => (laidOut && Math.abs(drawn - laidOut) >= 1 ? drawn / laidOut : 1);
  return element === rootScroller() ? { x: 1, y: 1 } : { x: ratio(width, offsetWidth), y: ratio(height, offsetHeight) };
}

/** Whether the element is drawn rotated, skewed or mirrored. */
export const isTurned = (element: Element): boolean =>
  lineage(element).some((at) => {
    const { transform, rotate, scale } = styleOf(at);
    const { a, b, c, d } = new DOMMatrix(transform);
    return a < 0 || d < 0 || Math.abs(b) + Math.abs(c) > 1e-4 || !/^(none|0deg)$/.test(rotate) || scale.includes('-');
  });

/** The box inside a scroller's borders and scroll bars. */
export const portOf: (element: Element) => Box = perLook((element) => {
  if (element === rootScroller()) return viewport();
  const box = plainBox(element.getBoundingClientRect());
  if (!('offsetWidth' in element) || isTurned(element)) return box;
  const scale = scaleOf(element);
  return {
    x: box.x + element.clientLeft * scale.x,
    y: box.y + element.clientTop * scale.y,
    width: element.clientWidth * scale.x,
    height: element.clientHeight * scale.y,
  };
});

/** The element whose `overflow` is the viewport's. */
const overflowSource = (): Element =>
  styleOf(document.documentElement).overflow === 'visible' && document.body ? document.body : document.documentElement;

/** What an element does with content that reaches past it. A person cannot scroll what is `clipped`. */
export function overflowOf(element: Element, axis: Axis): 'shown' | 'clipped' | 'scrolled' {
  if (element === rootScroller())
    return /hidden|clip/.test(styleOf(overflowSource())[axis.overflow]) ? 'clipped' : 'scrolled';
  const style = styleOf(element);
  const value = style[axis.overflow];
  if (value === 'visible' || element === overflowSource() || element === document.documentElement) return 'shown';
  if (/^(inline|contents|table-row.*)$/.test(style.display) && element.localName !== 'svg') return 'shown';
  // A script scrolls some hidden overflow on the wheel's behalf, as perfect-scrollbar does.
  const scripted = value === 'hidden' && (element.classList.contains('ps') || element[axis.offset] !== 0);
  return /auto|scroll/.test(value) || scripted ? 'scrolled' : 'clipped';
}

function holdsFixed(element: Element): boolean {
  const style = styleOf(element);
  const effects = ['transform', 'translate', 'scale', 'rotate', 'perspective', 'filter', 'backdropFilter'] as const;
  return (
    effects.some((name) => style[name] !== 'none') ||
    /paint|layout|strict|content/.test(style.contain) ||
    /transform|perspective|filter/.test(style.willChange)
  );
}

/** The element that this one is placed in. Undefined if that is the viewport. */
export function containerOf(element: Element): Element | undefined {
  const { position } = styleOf(element);
  const parent = parentOf(element);
  if (!parent || (position !== 'fixed' && position !== 'absolute')) return parent;
  const root = position === 'fixed' ? undefined : document.documentElement;
  if (element.matches(':modal, :popover-open')) return root;
  return lineage(parent).find((at) => holdsFixed(at) || (root && styleOf(at).position !== 'static')) ?? root;
}

/** The elements that clip or scroll this one's content, from itself outwards. The last may be the page's scroller. */
export const clippersOf: (element: Element) => Element[] = perLook((element) => {
  if (element === document.documentElement) return [rootScroller()];
  const container = containerOf(element);
  const outer = container ? clippersOf(container) : [];
  const clips = element !== rootScroller() && axes.some((axis) => overflowOf(element, axis) !== 'shown');
  return clips ? [element, ...outer] : outer;
});

export const clippersAround = (element: Element): Element[] => clippersOf(element).filter((at) => at !== element);

/** The part of the viewport that the clippers leave. */
export function windowOf(clippers: Element[]): Box | undefined {
  let open: Box | undefined = viewport();
  for (const clipper of clippers) {
    const port = { ...portOf(clipper) };
    for (const axis of axes) if (overflowOf(clipper, axis) === 'shown') [port[axis.at], port[axis.size]] = [-1e6, 2e6];
    open = intersection(open, port);
  }
  return open;
}

/** Whether more than a speck of the box is in view, or can be scrolled there. */
export function isReachable(box: Box, clippers: Element[]): boolean {
  return axes.every((axis) => {
    let [from, to] = [box[axis.at], box[axis.at] + box[axis.size]];
    for (const clipper of clippers) {
      const overflow = overflowOf(clipper, axis);
      if (overflow === 'shown') continue;
      const port = portOf(clipper);
      const [start, end] = [port[axis.at], port[axis.at] + port[axis.size]];
      const [least, most] = overflow === 'scrolled' ? scrollRange(clipper, axis) : [0, 0];
      const scale = scaleOf(clipper)[axis.at];
      const [back, on] = least === most ? [0, 0] : [clipper[axis.offset] - least, most - clipper[axis.offset]];
      [from, to] = [Math.max(from, start - back * scale), Math.min(to, end + on * scale)];
      if (to - from <= 1 || end - start <= 1) return false;
      if (least !== most) [from, to] = [start, end];
    }
    return Math.min(to, viewport()[axis.size]) - Math.max(from, 0) > 1;
  });
}

/** The least and greatest scroll offset. They are negative where content starts at the right or the bottom. */
export function scrollRange(scroller: Element, axis: Axis): [number, number] {
  const room = Math.max(0, scroller[axis.extent] - (axis.at === 'x' ? scroller.clientWidth : scroller.clientHeight));
  const isRoot = scroller === rootScroller();
  const { direction, display, flexDirection } = styleOf(isRoot ? (document.body ?? scroller) : scroller);
  const reversed =
    !isRoot && display.includes('flex') && flexDirection === (axis.at === 'x' ? 'row-reverse' : 'column-reverse');
  return reversed !== (axis.at === 'x' && direction === 'rtl') ? [-room, 0] : [0, room];
}

/** The usual ways to leave something to screen readers alone. */
export function isClippedAway(element: Element): boolean {
  const { position, clip, clipPath, overflow } = styleOf(element);
  if (/^inset\((50|100)%\)$/.test(clipPath)) return true;
  if (position !== 'absolute' && position !== 'fixed') return false;
  if (/^rect\(([01]px,? ?){4}\)$/.test(clip)) return true;
  if (overflow === 'visible') return false;
  const { width, height } = element.getBoundingClientRect();
  return width <= 1 || height <= 1;
}

const inherited = (test: (element: Element) => boolean): ((element: Element) => boolean) => {
  const holds: (element: Element) => boolean = perLook((element) => {
    const parent = parentOf(element);
    return test(element) || (parent !== undefined && !element.matches(':modal, :popover-open') && holds(parent));
  });
  return holds;
};

export const isTransparent = inherited((element) => styleOf(element).opacity === '0');
export const isInert = inherited((element) => element.hasAttribute('inert'));
const isScreenReaderOnly = inherited(isClippedAway);

/** Whether it has boxes that are painted, opacity aside. */
export function isDrawn(element: Element): boolean {
  const boxed = lineage(element).find((at) => styleOf(at).display !== 'contents');
  return styleOf(element).visibility === 'visible' && boxed?.checkVisibility() === true && !isScreenReaderOnly(element);
}

/** Whether a person can get to the element, opacity aside. */
export const isPresent = (element: Element): boolean =>
  isDrawn(element) && !isInert(element) && isReachable(boxOf(element), clippersAround(element));

export const isShown = (element: Element): boolean => isPresent(element) && !isTransparent(element);
