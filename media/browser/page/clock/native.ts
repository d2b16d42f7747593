import type { NativePart, Report } from '../../page-clock.js';
import { hear } from './wrap.js';

// What the browser draws itself: the caret, the pointer's shape, and the parts that screenshots miss.

/** A caret blinks in real time, so it is kept steady, or else hidden. */
const rules = `
  :root { caret-animation: manual }
  @supports not (caret-animation: manual) { * { caret-color: transparent !important } }
  ::spelling-error, ::grammar-error { text-decoration: none }`;
const sheets = new WeakMap<Document, CSSStyleSheet>();

export function steadyCaret(): void {
  const sheet = sheets.get(document) ?? new CSSStyleSheet();
  if (!sheets.has(document)) sheet.replaceSync(rules);
  sheets.set(document, sheet);
  if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
}

/** Each shows unless the page cancels its event. */
const opened: [NativePart, Event?][] = [];
let hovered: Element | undefined;
let drag: Event | undefined;

const innermost = (event: Event): Element | undefined => event.composedPath().find((each) => each instanceof Element);

hear(window, ['pointerover', 'pointermove'], (event) => (hovered = innermost(event)));
hear(window, ['dragstart', 'dragend'], (event) => (drag = event.type === 'dragstart' ? event : undefined));
hear(window, ['contextmenu'], (event) => opened.push(['context menu', event]));
hear(window, ['click'], (event) => {
  const field = innermost(event);
  if (!(field instanceof HTMLInputElement)) return;
  if (field.type === 'file') opened.push(['file chooser', event]);
  else if (field.type === 'color') opened.push(['picker', event]);
  else if (field.list) opened.push(['list of suggestions', event]);
});
window.print = () => void opened.push(['print dialog']);
for (const { prototype } of [HTMLInputElement, HTMLSelectElement])
  prototype.showPicker = () => void opened.push(['picker']);

function cursorOf(element: Element): string {
  const { cursor } = getComputedStyle(element);
  return cursor === 'auto' && element.matches(':read-write') ? 'text' : cursor;
}

export function nativeState(): Pick<Report, 'cursor' | 'dragging' | 'unseen'> {
  const isOver = hovered?.matches(':hover:not(iframe)');
  return {
    cursor: hovered && isOver ? cursorOf(hovered) : undefined,
    dragging: drag?.defaultPrevented === false,
    unseen: opened.splice(0).flatMap(([part, event]) => (event?.defaultPrevented ? [] : [part])),
  };
}
