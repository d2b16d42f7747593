// The script by which Node finds and measures elements in a frame. It uses no timer, since a take freezes them.
import type { PageApi } from '../../elements/protocol.js';
import { excuse, names } from './explain.js';
import { place, portal, reach } from './place.js';
import { locate, read } from './read.js';
import { isEditable } from './roles.js';
import { mainScroller, reveal, scroll } from './scroll.js';
import { search } from './search.js';
import { isSelector } from './selector.js';
import { elementOf, idOf, innermost, startLook } from './tree.js';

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
