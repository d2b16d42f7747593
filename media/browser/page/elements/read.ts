// The text and the elements in view, for redaction. Where it is unsure, it gives the larger box.
import type { Box } from '../../../geometry.js';
import { bottom, boundingBox, gapBetween, intersection, onOneLine } from '../../elements/boxes.js';
import type { Span } from '../../elements/protocol.js';
import { clippersAround, clippersOf, containerOf, plainBox, textBoxes, viewport, windowOf } from './layout.js';
import { labelElements, shownValue } from './names.js';
import { type Piece, piecesIn } from './pieces.js';
import { queryAll } from './selector.js';
import { isTag, perLook, styleOf, subtree } from './tree.js';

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
  if (
    isTag(element, 'select') &&
    (element.multiple || element.size > 1 || (CSS.supports('selector(:open)') && element.matches(':open')))
  )
    return [...element.options].map(({ label }) => label).join('\n');
  return shownValue(element) || (Reflect.get(element, 'value') ? '' : (element.getAttribute('placeholder') ?? ''));
}

/** The runs of text in view, in order, and each field's value after its label. */
function readRuns(): { runs: Run[]; labelled: Segment[][] } {
  const extras = new Map<number, Run[]>();
  const labelled: Segment[][] = [];
  const view = viewport();
  const pieces = piecesIn(document.documentElement, (element, index) => {
    const rect = element.getBoundingClientRect();
    if (rect.bottom < -100 || rect.top > view.height + 100) return;
    const text =
      element.matches('input, textarea, select, img') && styleOf(element).visibility === 'visible'
        ? ownText(element)
        : '';
    const own = text ? [{ text, box: ownBox(element) }] : pseudoTexts(element);
    for (const segment of own) {
      if (!segment.box) continue;
      extras.set(index, [...(extras.get(index) ?? []), { segments: [segment], first: segment.box, last: segment.box }]);
      const label =
        text && shownValue(element) && (labelElements(element)[0]?.textContent ?? element.getAttribute('aria-label'));
      if (label) labelled.push([{ text: `${label.trim().replace(/[\s*:]+$/, '')}: ` }, segment]);
    }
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

/** What stands between two runs that read as one line. Undefined if they do not. */
function jointOf(a: Run, b: Run): string | undefined {
  const gap = gapBetween(a.last, b.first);
  if (onOneLine(a.last, b.first)) return gap.x > b.first.height / 8 ? ' ' : '';
  const isBelow = b.first.y >= bottom(a.last) - 4 && gap.y < 2 * a.last.height && gap.x < 40;
  return isBelow && /[:=]\s*$/.test(rawText(a.segments)) ? ' ' : undefined;
}

/** Each run by itself, and then each line that several of them make. */
function readBlocks(): Segment[][] {
  const { runs, labelled } = readRuns();
  const rows: Segment[][][] = [];
  for (const [index, run] of runs.entries()) {
    const before = runs[index - 1];
    const joint = before && jointOf(before, run);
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
      ? piecesIn(element)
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
  return byLine(boxes.filter((box) => box !== undefined));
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
