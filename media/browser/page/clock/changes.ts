import { rootsName } from '../../page-clock.js';
import { afterCalls, hear } from './wrap.js';

// Watches for whatever may make the document look different.

/** While `echoes` is set, a screenshot is being taken, which already shows what scroll and selection events tell of. */
export const seen = { changes: 1, reactions: 0, echoes: false };

export function change(): void {
  seen.changes += 1;
}

function react(): void {
  seen.reactions += 1;
  change();
}

const observer = new MutationObserver(react);
const rootOf = new WeakMap<Element, ShadowRoot>();
const known = new WeakSet<Node>();
const roots = new Set<WeakRef<Document | ShadowRoot>>();
const rootListeners: ((root: Document | ShadowRoot) => void)[] = [];
Object.defineProperty(window, Symbol.for(rootsName), { value: rootOf });

/** The document and its shadow roots. Events such as `scroll` and `load` never leave theirs. */
export function allRoots(): (Document | ShadowRoot)[] {
  for (const root of roots) if (!root.deref()) roots.delete(root);
  return [...roots].flatMap((root) => root.deref() ?? []).filter((root) => root.isConnected);
}

export function forEachRoot(listener: (root: Document | ShadowRoot) => void): void {
  rootListeners.push(listener);
  for (const root of allRoots()) listener(root);
}

function watch(root: Document | ShadowRoot): void {
  if (known.has(root)) return;
  known.add(root);
  roots.add(new WeakRef(root));
  observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  hear(root, ['input', 'change', 'focusin', 'focusout', 'toggle', 'submit', 'reset'], react);
  hear(root, ['scroll', 'selectionchange'], () => seen.echoes || change());
  hear(root, ['load', 'error', 'seeked', 'loadeddata', 'invalid'], change);
  hear(root, ['pointerover', 'pointerout', 'pointerdown', 'pointerup', 'keydown', 'dragenter', 'dragend'], change);
  for (const listener of rootListeners) listener(root);
}

/** Shadow roots that stand in the HTML are made without a call. */
function watchDeclared(root: Document | ShadowRoot): void {
  for (const { shadowRoot } of root.querySelectorAll('*'))
    if (shadowRoot) {
      watch(shadowRoot);
      watchDeclared(shadowRoot);
    }
}

/** A new tab or frame may keep its window, and so this script, when its first page replaces the empty document. */
export function watchDocument(): void {
  if (known.has(document)) return;
  watch(document);
  hear(document, ['DOMContentLoaded'], () => watchDeclared(document));
  hear(document.fonts, ['loadingdone'], change);
  change();
}

watchDocument();
afterCalls<Element>(Element.prototype, ['attachShadow'], (root, host) => {
  rootOf.set(host, root as ShadowRoot);
  watch(root as ShadowRoot);
});
hear(window, ['hashchange', 'popstate', 'resize'], react);

const drawing2d = 'fill stroke fillRect strokeRect clearRect fillText strokeText drawImage putImageData reset';
const drawing3d = 'clear drawArrays drawElements drawArraysInstanced drawElementsInstanced';
const unobserved: [{ prototype: object } | undefined, string][] = [
  [CanvasRenderingContext2D, drawing2d],
  [window.WebGLRenderingContext, drawing3d],
  [window.WebGL2RenderingContext, drawing3d],
  [Reflect.get(window, 'GPUCanvasContext'), 'getCurrentTexture'],
  [ImageBitmapRenderingContext, 'transferFromImageBitmap'],
  [HTMLInputElement, 'value valueAsNumber checked indeterminate files'],
  [HTMLTextAreaElement, 'value'],
  [HTMLSelectElement, 'value selectedIndex'],
  [CSSStyleSheet, 'insertRule deleteRule replace replaceSync'],
  [Animation, 'cancel finish'],
  [Element, 'scrollTop scrollLeft'],
];
for (const [type, names] of unobserved) afterCalls(type?.prototype, names.split(' '), react);
