// Reads the text nodes that are drawn, in order.
import { isClippedAway } from './layout.js';
import { childrenOf, isElement, isTag, isText, styleOf } from './tree.js';

export interface Piece {
  node: Text;
  element: Element;
  /** As long as the node's text, with a space for each line end that is not drawn. */
  text: string;
  /** A block's edge, a line break or an image stands between it and the piece before. */
  breaks: boolean;
}

/** Elements whose children are not drawn as text. */
const opaque = new Set(
  'br hr img input select textarea iframe video audio canvas noscript title desc defs symbol'.split(' '),
);
/** Emphasis stays a part of its sentence, even as an item of a flex box. */
const emphasis = new Set(['b', 'strong', 'em', 'u', 'mark']);

/** Decides whether to read an element. `index` is the number of pieces before it. */
type Gate = (element: Element, isInline: boolean, index: number) => boolean;

const unlessClippedAway: Gate = (element, isInline) =>
  isInline || styleOf(element).position === 'static' || !isClippedAway(element);

export function piecesIn(root: Element | null, enters = unlessClippedAway): Piece[] {
  const pieces: Piece[] = [];
  let breaks = true;
  const visit = (element: Element, inFlex: boolean) => {
    const style = styleOf(element);
    const { display } = style;
    if (display === 'none') return;
    const isLeaf = opaque.has(element.localName);
    const inline = display === 'inline' || display === 'contents' || (inFlex && emphasis.has(element.localName));
    if (style.opacity === '0' && display !== 'contents') {
      // The top layer takes no opacity from its ancestors.
      for (const top of element.querySelectorAll(':modal, :popover-open')) visit(top, false);
      return;
    }
    if (!enters(element, inline, pieces.length)) {
      breaks ||= !inline && style.position === 'static';
      return;
    }
    breaks ||= isLeaf || !inline;
    if (isLeaf || (!inline && style.contentVisibility === 'hidden')) return;
    const isShut = isTag(element, 'details') && !element.open && isShutNow(element);
    for (const child of childrenOf(element)) {
      if (isElement(child)) {
        if (!isShut || child.localName === 'summary') visit(child, display.endsWith('flex'));
      } else if (isText(child) && !isShut) {
        const { data } = child;
        if (!data || (breaks && !data.trim()) || style.visibility !== 'visible') continue;
        const collapses = /[\n\r\t]/.test(data) && style.getPropertyValue('white-space-collapse') === 'collapse';
        pieces.push({ node: child, element, text: collapses ? data.replace(/[\n\r\t]/g, ' ') : data, breaks });
        breaks = false;
      }
    }
    breaks ||= !inline;
  };
  if (root) visit(root, false);
  return pieces;
}

/** A closed `details` still shows its content while it animates, or if a style says so. */
const isShutNow = (details: Element): boolean =>
  getComputedStyle(details, '::details-content').contentVisibility !== 'visible';
