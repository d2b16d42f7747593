// The tree as it is drawn: through shadow roots and slots.

const scope = window as unknown as Record<symbol, WeakMap<Element, ShadowRoot> | undefined>;
const closedRoots = Symbol.for('screencast.roots');

let look = 0;

/** Forgets what was measured, since the page may have changed. */
export function startLook(): void {
  look++;
}

/** Remembers a function's results until the next look. */
export function perLook<Key, Value>(measure: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  let knownAt = look;
  return (key) => {
    if (knownAt !== look) known.clear();
    knownAt = look;
    if (!known.has(key)) known.set(key, measure(key));
    return known.get(key) as Value;
  };
}

export const shadowOf = (element: Element): ShadowRoot | undefined =>
  element.shadowRoot ?? scope[closedRoots]?.get(element);

// A node that a script moved here from another frame fails `instanceof`.
export const isElement = (node: Node): node is Element => node.nodeType === Node.ELEMENT_NODE;
export const isText = (node: Node): node is Text => node.nodeType === Node.TEXT_NODE;
export const isTag = <Tag extends keyof HTMLElementTagNameMap>(
  element: Element,
  tag: Tag,
): element is HTMLElementTagNameMap[Tag] => element.localName === tag;

export function childrenOf(element: Element): Node[] {
  const assigned = isTag(element, 'slot') ? element.assignedNodes() : [];
  if (assigned.length > 0) return assigned;
  const children: Node[] = [];
  for (let child = (shadowOf(element) ?? element).firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function parentOf(node: Node): Element | undefined {
  const parent = node.parentNode;
  if (!parent) return undefined;
  if (!isElement(parent))
    return parent.nodeType === Node.DOCUMENT_FRAGMENT_NODE ? (parent as ShadowRoot).host : undefined;
  // `assignedSlot` is null for a closed root.
  const slots = shadowOf(parent)?.querySelectorAll('slot');
  return (slots && [...slots].find((slot) => slot.assignedNodes().includes(node))) ?? parent;
}

/** The element, and then its ancestors. */
export function lineage(element: Element): Element[] {
  const line: Element[] = [];
  for (let at: Element | undefined = element; at; at = parentOf(at)) line.push(at);
  return line;
}

export const isWithin = (inner: Element, outer: Element): boolean => lineage(inner).includes(outer);

export function commonAncestor(a: Element, b: Element): Element {
  const line = new Set(lineage(a));
  return lineage(b).find((element) => line.has(element)) ?? document.documentElement;
}

/** The element and all that is drawn inside it, in order. */
export function subtree(root: Element = document.documentElement): Element[] {
  const all: Element[] = [];
  const visit = (element: Element) => {
    all.push(element);
    if (shadowOf(element) || isTag(element, 'slot')) childrenOf(element).filter(isElement).forEach(visit);
    else for (let child = element.firstElementChild; child; child = child.nextElementSibling) visit(child);
  };
  if (root) visit(root);
  return all;
}

/** Every shadow root of the document, nested ones too. */
export function shadowRoots(root: Document | ShadowRoot = document): ShadowRoot[] {
  const roots: ShadowRoot[] = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT);
  while (walker.nextNode()) {
    const inner = shadowOf(walker.currentNode as Element);
    if (inner) roots.push(inner, ...shadowRoots(inner));
  }
  return roots;
}

const childIndexes = perLook((parent: Element) => new Map(childrenOf(parent).map((child, index) => [child, index])));

export function pathOf(element: Element): number[] {
  const line = lineage(element).reverse();
  return line.slice(1).map((child, level) => childIndexes(line[level] ?? child).get(child) ?? 0);
}

/** Follows `pick` down through shadow roots. */
export function innermost(pick: (root: Document | ShadowRoot) => Element | null): Element | undefined {
  let element = pick(document) ?? undefined;
  const seen = new Set<Element>();
  while (element && !seen.has(element)) {
    seen.add(element);
    const root = shadowOf(element);
    element = (root && pick(root)) ?? element;
  }
  return element;
}

declare const firstId: number;
let nextId = firstId;
const ids = new WeakMap<Element, number>();
const elements = new Map<number, WeakRef<Element>>();

/** A number by which Node can name the element, which is cheaper than a handle. */
export function idOf(element: Element): number {
  const id = ids.get(element) ?? nextId++;
  ids.set(element, id);
  if (!elements.has(id)) elements.set(id, new WeakRef(element));
  return id;
}

export const elementOf = (id: number): Element | undefined => elements.get(id)?.deref();

const styles = new WeakMap<Element, CSSStyleDeclaration>();

/** A computed style is live, so one for each element is enough. */
export function styleOf(element: Element): CSSStyleDeclaration {
  let style = styles.get(element);
  if (!style) {
    style = getComputedStyle(element);
    styles.set(element, style);
  }
  return style;
}
