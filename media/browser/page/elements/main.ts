// The script by which Node finds and measures elements in a frame. It uses no timer, since a take freezes them.
import type { PageApi } from '../../elements/protocol.js';
import { isEditable } from './dom/roles.js';
import { isSelector } from './dom/selector.js';
import { elementOf, idOf, innermost, startLook } from './dom/tree.js';
import { excuse, names } from './match/explain.js';
import { search } from './match/search.js';
import { place, portal, reach } from './place.js';
import { locate, read } from './read.js';
import { mainScroller, reveal, scroll } from './scroll.js';

function focused(): number | undefined {
  const element = innermost((root) => root.activeElement);
  return element && (element !== document.body || isEditable(element)) ? idOf(element) : undefined;
}

const api: PageApi<Element> = {
  element: elementOf,
  isSelector,
  search,
  excuse,
  names,
  focused,
  portal,
  place,
  reach,
  reveal,
  mainScroller,
  scroll,
  read,
  locate,
};

const entries = Object.entries(api).map(([name, run]) => [
  name,
  (...args: unknown[]) => {
    startLook();
    return run(...args);
  },
]);
const key = Symbol.for('screencast.elements');
if (!(key in window)) Object.defineProperty(window, key, { value: Object.fromEntries(entries) });
