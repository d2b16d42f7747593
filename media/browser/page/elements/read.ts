// The text and the elements in view, for redaction. Where it is unsure, it gives the larger box.
import type { Box } from '../../../geometry.js';
import { bottom, boundingBox, gapBetween, intersection, onOneLine } from '../../elements/boxes.js';
import type { Span } from '../../elements/protocol.js';
import {
  clippersAround,
  clippersOf,
  containerOf,
  contentBox,
  plainBox,
  textBoxes,
  viewport,
  windowOf,
} from './dom/layout.js';
import { type Piece, piecesIn } from './dom/pieces.js';
import { queryAll } from './dom/selector.js';
import { isTag, parentOf, perLook, shadowRoots, styleOf, subtree } from './dom/tree.js';
import { labelElements, shownValue } from './match/names.js';

/** A stretch of a block: a text node, a text with one box for all of it, or filler with no place. */
type Segment = Piece | { text: string; box?: Box };

interface Run {
  segments: Segment[];
  first: Box;
  last: Box;
}

/** The blocks of the last read. */
let blocks: Segment[][] | undefined;

const rawText = (segments: Segment[]): string => segments.map(({ text }) => text).join('');
const openFor = perLook((element: Element) => windowOf(clippersOf(element)));
const ownBox = (element: Element): Box | undefined =>
  intersection(element.getBoundingClientRect(), windowOf(clippersAround(element)));

const asLabel = (words: string): Segment => ({ text: `${words.trim().replace(/[\s*:]+$/, '')}: ` });

/** The margin is for pseudo-elements that reach out of their element, as tooltips do. */
const isNearView = ({ y, width, height }: Box): boolean =>
  (width > 0 || height > 0 || y !== 0) && y + height > -100 && y < viewport().height + 100;

/** Runs of spaces, which are drawn as one, and characters that are not drawn. */
const spacing = /[^\S\n]+|[\0\u00ad\u200b-\u200f\u2060]/g;
const asDrawn = (spaces: string): string => (spaces.trim() ? '' : ' ');

/** The offset in the raw text of an offset in the text as it is drawn. */
function rawOffset(raw: string, offset: number): number {
  let at = offset;
  for (const match of raw.matchAll(spacing)) {
    if (match.index >= at) break;
    at += match[0].length - asDrawn(match[0]).length;
  }
  return at;
}

function textRun(pieces: Piece[]): Run | undefined {
  const lines = pieces.flatMap(({ node }) => textBoxes(node));
  const [first, last] = [lines[0], lines.at(-1)];
  const view = viewport();
  return first && last && lines.some((line) => intersection(line, view))
    ? { segments: pieces, first, last }
    : undefined;
}

/** The box of a pseudo-element. Only one that is taken out of the flow can be placed more exactly than its element. */
function pseudoBox(element: Element, style: CSSStyleDeclaration): Box | undefined {
  const own = plainBox(element.getBoundingClientRect());
  if (style.position !== 'absolute' && style.position !== 'fixed') return intersection(own, openFor(element));
  let holder: Element | undefined = style.position === 'fixed' ? undefined : element;
  while (holder && holder !== document.documentElement && styleOf(holder).position === 'static')
    holder = containerOf(holder);
  const origin = holder?.getBoundingClientRect() ?? viewport();
  const sum = (...names: string[]) =>
    names.reduce((total, name) => total + (Number.parseFloat(style.getPropertyValue(name)) || 0), 0);
  const { e, f } = new DOMMatrix(style.transform);
  const box = {
    x: origin.x + sum('left', 'margin-left') + e,
    y: origin.y + sum('top', 'margin-top') + f,
    width: sum('width', 'padding-left', 'padding-right') + (holder?.clientLeft ?? 0),
    height: sum('height', 'padding-top', 'padding-bottom') + (holder?.clientTop ?? 0),
  };
  return intersection(box, viewport());
}

function pseudoTexts(element: Element): { text: string; box?: Box }[] {
  return ['::before', '::after'].flatMap((which) => {
    const style = getComputedStyle(element, which);
    const { content } = style;
    if (!content.includes('"') || style.display === 'none' || style.visibility !== 'visible' || style.opacity === '0')
      return [];
    const strings = [...content.replace(/url\(".*?"\)/g, '').matchAll(/"((?:\\.|[^"])*)"/g)];
    const text = strings.map(([, inner = '']) => inner.replace(/\\a ?/g, '\n').replace(/\\(.)/g, '$1')).join('');
    return text.length > 1 ? { text, box: pseudoBox(element, style) } : [];
  });
}

/** The text that an element draws without a text node. */
function ownText(element: Element): string {
  if (isTag(element, 'img')) return element.naturalWidth === 0 ? element.alt : '';
  // A field that was given a variable's value shows dots, as a password does.
  const hasDots = /disc|circle|square/.test(styleOf(element).getPropertyValue('-webkit-text-security'));
  if (hasDots && element.matches('input, textarea') && Reflect.get(element, 'value')) return '';
  if (
    isTag(element, 'select') &&
    (element.multiple || element.size > 1 || (CSS.supports('selector(:open)') && element.matches(':open')))
  )
    return [...element.options].map(({ label }) => label).join('\n');
  return shownValue(element) || (Reflect.get(element, 'value') ? '' : (element.getAttribute('placeholder') ?? ''));
}

/** The elements around whatever `contentBox` cannot vouch for: shadow trees, and things in view with no text node. */
function mustBeEntered(): Set<Element> {
  const roots = shadowRoots();
  const textless = [document, ...roots].flatMap((root) => [
    ...root.querySelectorAll('input, textarea, select, img, :empty'),
  ]);
  const marked = [
    ...roots.flatMap((root) => [root.host, ...root.querySelectorAll('slot')]),
    ...textless.filter((element) => isNearView(element.getBoundingClientRect())),
  ];
  const entered = new Set<Element>();
  for (const element of marked)
    for (let at: Element | undefined = element; at && !entered.has(at); at = parentOf(at)) entered.add(at);
  return entered;
}

/** The runs of text in view, in order, and each field's value after its label. */
function readRuns(): { runs: Run[]; labelled: Segment[][] } {
  const extras = new Map<number, Run[]>();
  const labelled: Segment[][] = [];
  const entered = mustBeEntered();
  const pieces = piecesIn(document.documentElement, (element, isInline, index) => {
    if (!isNearView(element.getBoundingClientRect()))
      return isInline || entered.has(element) || isNearView(contentBox(element));
    const isDrawnField = element.matches('input, textarea, select, img') && styleOf(element).visibility === 'visible';
    const text = isDrawnField ? ownText(element) : '';
    for (const segment of text ? [{ text, box: ownBox(element) }] : pseudoTexts(element)) {
      if (!segment.box) continue;
      extras.set(index, [...(extras.get(index) ?? []), { segments: [segment], first: segment.box, last: segment.box }]);
      const label =
        shownValue(element) && (labelElements(element)[0]?.textContent ?? element.getAttribute('aria-label'));
      if (label) labelled.push([asLabel(label), segment]);
    }
    return true;
  });
  const runs: Run[] = [];
  for (let from = 0, to = 1; from <= pieces.length; from = to++) {
    while (pieces[to]?.breaks === false) to++;
    runs.push(...(extras.get(from) ?? []));
    const run = textRun(pieces.slice(from, to));
    if (run) runs.push(run);
    for (let inner = from + 1; inner < to; inner++) runs.push(...(extras.get(inner) ?? []));
  }
  return { runs, labelled };
}

const isRightBelow = (a: Run, b: Run): boolean =>
  b.first.y >= bottom(a.last) - 4 &&
  b.first.y - bottom(a.last) < 2 * a.last.height &&
  gapBetween(a.last, b.first).x < 40;

/** What stands between two runs that read as one line. Undefined if they do not. */
function jointOf(a: Run, b: Run): string | undefined {
  if (!onOneLine(a.last, b.first)) return isRightBelow(a, b) && /[:=]\s*$/.test(rawText(a.segments)) ? ' ' : undefined;
  const areText = [a, b].every(({ segments }) => segments.every((segment) => 'node' in segment));
  return areText && gapBetween(a.last, b.first).x <= b.first.height / 8 ? '' : ' ';
}

/** A page seldom writes the colon after a label. It is supplied where the value is one word of letters and digits. */
const isLabelOf = (a: Run, b: Run): boolean =>
  /^\s*(?=\S*\d)(?=\S*[a-z])\S+\s*$/i.test(rawText(b.segments)) &&
  rawText(a.segments).trim().length <= 40 &&
  (onOneLine(a.last, b.first) || isRightBelow(a, b));

/** Each run by itself, and then each line that several of them make. */
function readBlocks(): Segment[][] {
  const { runs, labelled } = readRuns();
  const rows: Segment[][][] = [];
  for (const [index, run] of runs.entries()) {
    const before = runs[index - 1];
    const joint = before && jointOf(before, run);
    if (before && isLabelOf(before, run)) labelled.push([asLabel(rawText(before.segments)), ...run.segments]);
    if (joint === undefined) rows.push([run.segments]);
    else rows.at(-1)?.push([{ text: joint }], run.segments);
  }
  return [
    ...runs.map(({ segments }) => segments),
    ...rows.filter((row) => row.length > 1).map((row) => row.flat()),
    ...labelled,
  ];
}

/** An element's box, and those of what reaches out of it. */
function boxesAround(element: Element): Box[] {
  const isPainted = (at: Element) => at.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const inner = [
    ...subtree(element).flatMap((at) => (isPainted(at) ? [ownBox(at), ...pseudoTexts(at).map(({ box }) => box)] : [])),
    ...(isPainted(element) || styleOf(element).display === 'contents' || styleOf(element).visibility !== 'visible'
      ? piecesIn(element, () => true)
      : []
    ).flatMap((piece) => textBoxes(piece.node).map((box) => intersection(box, openFor(piece.element)))),
  ];
  const box = boundingBox(inner.filter((part) => part !== undefined));
  return box ? [box] : [];
}

export function read(css: string[], withText: boolean): { blocks: string; boxes: Box[][]; inTransition: boolean } {
  blocks = withText ? readBlocks() : [];
  const transition = ':active-view-transition';
  return {
    blocks: blocks.map((block) => rawText(block).replace(spacing, asDrawn)).join('\0'),
    boxes: css.map((selector) => queryAll(selector).flatMap(boxesAround)),
    inTransition: CSS.supports(`selector(${transition})`) && document.querySelector(transition) !== null,
  };
}

/** Joins the boxes that follow each other on a line. */
function byLine(boxes: Box[]): Box[] {
  const lines: Box[] = [];
  for (const box of boxes) {
    const last = lines.at(-1);
    if (last && onOneLine(last, box) && gapBetween(last, box).x < box.height)
      lines[lines.length - 1] = boundingBox([last, box]) ?? box;
    else lines.push(box);
  }
  return lines;
}

function boxesOf(segments: Segment[], span: Span): Box[] {
  const raw = rawText(segments);
  let [from, to] = [rawOffset(raw, span.from), rawOffset(raw, span.to)];
  const boxes: (Box | undefined)[] = [];
  for (const segment of segments) {
    if (from < segment.text.length && to > 0) {
      if (!('node' in segment)) boxes.push(segment.box);
      else
        for (const box of textBoxes(segment.node, Math.max(from, 0), to))
          boxes.push(intersection(box, openFor(segment.element)));
    }
    from -= segment.text.length;
    to -= segment.text.length;
  }
  // Text for screen readers is clipped to one pixel.
  return byLine(boxes.filter((box) => box !== undefined).filter(({ width, height }) => width > 1 || height > 1));
}

/** Undefined if the text has changed since it was read, so that its boxes are not known. */
export function locate(spans: Span[]): Box[][] | undefined {
  const found = spans.map((span) => {
    const segments = blocks?.[span.block];
    const isStale = segments?.some(
      (one) => 'node' in one && (!one.node.isConnected || one.node.length !== one.text.length),
    );
    return segments && !isStale ? boxesOf(segments, span) : undefined;
  });
  return found.every((boxes) => boxes !== undefined) ? found : undefined;
}
