import { change, forEachRoot } from './changes.js';
import { pageNow } from './timers.js';
import { afterCalls, hear } from './wrap.js';

// The browser's smooth scrolling runs in real time, so it is off. A jump that the page wanted smooth is eased here.

type Offset = [left: number, top: number];

const offsets = new WeakMap<Element, Offset>();
const glides = new Map<Element, { from: Offset; to: Offset; start: number }>();
const glideMilliseconds = 600;
const scrollTo = Element.prototype.scrollTo as (options: ScrollToOptions) => void;
let [scrolled, askedAt, asked] = [0, -1, 'auto'];

const offsetOf = ({ scrollLeft, scrollTop }: Element): Offset => [scrollLeft, scrollTop];

function put(element: Element, [left, top]: Offset): void {
  scrollTo.call(element, { left, top, behavior: 'instant' });
  scrolled = element.scrollTop - (offsets.get(element)?.[1] ?? 0);
  offsets.set(element, offsetOf(element));
  change();
}

for (const owner of [window, Element.prototype])
  afterCalls(owner, ['scroll', 'scrollTo', 'scrollBy', 'scrollIntoView'], (_, __, [options]) => {
    [askedAt, asked] = [pageNow(), Object(options).behavior ?? 'auto'];
    change();
  });

function onScroll({ target }: Event): void {
  const element = target instanceof Element ? target : document.scrollingElement;
  if (!element) return;
  const [from, to]: [Offset, Offset] = [offsets.get(element) ?? [0, 0], offsetOf(element)];
  if (from[0] === to[0] && from[1] === to[1]) return;
  const behaviour = pageNow() - askedAt < 40 && asked !== 'auto' ? asked : getComputedStyle(element).scrollBehavior;
  glides.delete(element);
  if (behaviour !== 'smooth' || pageNow() === 0) {
    scrolled = to[1] - from[1];
    offsets.set(element, to);
    return;
  }
  glides.set(element, { from, to, start: pageNow() });
  put(element, from);
}

forEachRoot((root) => hear(root, ['scroll'], onScroll));

export const isGliding = (): boolean => glides.size > 0;

/** Moves eased scrolling on. */
export function glide(): void {
  for (const [element, { from, to, start }] of glides) {
    const share = Math.min(1, (pageNow() - start) / glideMilliseconds);
    const along = (axis: 0 | 1): number =>
      Math.round(from[axis] + (to[axis] - from[axis]) * share ** 2 * (3 - 2 * share));
    put(element, [along(0), along(1)]);
    if (share === 1) glides.delete(element);
  }
}

/** How far something has scrolled down since the last call. */
export function takeScrolled(): number {
  const distance = scrolled;
  scrolled = 0;
  return distance;
}
