// Finds words in the text that a person can read.
import type { Box } from '../../../../geometry.js';
import { gapBetween, onOneLine } from '../../../elements/boxes.js';
import { clippersOf, isInert, isReachable, textBoxes } from '../dom/layout.js';
import { type Piece, piecesIn } from '../dom/pieces.js';
import { controlOf } from '../dom/roles.js';
import { commonAncestor, lineage, perLook, styleOf } from '../dom/tree.js';
import { runsOn, seam, tidy, type Wanted } from './words.js';

export interface Occurrence {
  /** The smallest element that holds all the words. */
  element: Element;
  /** The words as the page spells them. */
  text: string;
  boxes: Box[];
  /** All the text between the nearest block edges. */
  block: string;
  /** The same, but without a badge, a shortcut or the like that is set off beside the words. */
  part: string;
}

const boxesOf = perLook((piece: Piece) => textBoxes(piece.node));

/** An icon font draws a word such as "delete" as one glyph. */
const isLigature = ({ text, element }: Piece): boolean =>
  /^\s*[a-z][a-z\d_]*\s*$/.test(text) &&
  /^[^,]*((material|google) ?(icons|symbols)|\bicons?\b)/i.test(styleOf(element).fontFamily);

const isReadable = (element: Element, boxes: Box[]): boolean =>
  !isInert(element) && boxes.some((box) => isReachable(box, clippersOf(element)));

export const readablePieces = (root: Element | null): Piece[] => piecesIn(root).filter((piece) => !isLigature(piece));

/** Whether an inline element around one of the two sets it off from the other. */
function isSetOff(a: Piece, b: Piece): boolean {
  if (a.element === b.element) return false;
  const shared = commonAncestor(a.element, b.element);
  return [a, b].some(({ element, text }) => {
    const line = lineage(element);
    return line.slice(0, line.indexOf(shared)).some((at) => {
      const style = styleOf(at);
      const spacing = [style.marginLeft, style.marginRight, style.paddingLeft, style.paddingRight];
      if (at.matches('mark, b, strong, em')) return false;
      return (
        at.matches('kbd, sup, small') ||
        (/^\s*(\(\d+\)|\d+\+?)\s*$/.test(text) && /\p{L}/u.test(a.text + b.text) && element === b.element) ||
        spacing.some((length) => Number.parseFloat(length) >= 2) ||
        style.fontSize !== styleOf(shared).fontSize
      );
    });
  });
}

/** What a reader sees between two pieces: nothing, a space, either (a seam), or too much to read across. */
function jointOf(a: Piece, b: Piece): string {
  if (a.element === b.element && !b.breaks) return '';
  const [last, first] = [boxesOf(a).at(-1), boxesOf(b)[0]];
  if (!last || !first) return b.breaks ? ' ' : '';
  const gap = gapBetween(last, first);
  if (!onOneLine(last, first)) {
    if (!b.breaks) return seam;
    return gap.y < 2 * Math.max(last.height, first.height) ? ' ' : '\0';
  }
  if (gap.x > first.height / 8) return ' ';
  return isSetOff(a, b) || controlOf(a.element) !== controlOf(b.element) || isWordItself(a, b) ? seam : '';
}

/** Boxes that touch are one word if they hold single letters or digits, as in a counter or an animated title. */
const isWordItself = (a: Piece, b: Piece): boolean => b.breaks && a.text.trim().length > 1 && b.text.trim().length > 1;

function joined(pieces: Piece[], textOf = (piece: Piece): string => piece.text): string {
  return pieces
    .map((piece, index) => {
      const before = pieces[index - 1];
      return (before ? jointOf(before, piece) : '') + textOf(piece);
    })
    .join('');
}

const readOut = (pieces: Piece[]): string =>
  joined(pieces.filter((piece) => !piece.text.trim() || isReadable(piece.element, boxesOf(piece)))).replaceAll(
    '\0',
    ' ',
  );

/** The words that show in an element. */
export const textOf: (element: Element) => string = perLook((element) => readOut(readablePieces(element)));

/** The text of each block. */
export function blocksOf(pieces: Piece[]): { element: Element; text: string }[] {
  const blocks: Piece[][] = [];
  for (const piece of pieces) {
    if (piece.breaks || blocks.length === 0) blocks.push([]);
    blocks.at(-1)?.push(piece);
  }
  return blocks.flatMap((block) => (block[0] ? { element: block[0].element, text: tidy(readOut(block)) } : []));
}

/** Whether `b` goes on with the phrase of `a`, as "as" does after "Save", though a gap or a line break parts them. */
function goesOn(a: Piece, b: Piece): boolean {
  const [before, after] = [styleOf(a.element), styleOf(b.element)];
  const [last, first] = [boxesOf(a).at(-1), boxesOf(b)[0]];
  const isNext =
    a.element === b.element || (last && first && onOneLine(last, first) && gapBetween(last, first).x < first.height);
  const isAlike = before.font === after.font && before.color === after.color;
  return Boolean(isNext) && isAlike && /^\s*\p{Ll}{2}/u.test(b.text) && controlOf(a.element) === controlOf(b.element);
}

/** The pieces from `first` to `last`, with the rest of their block up to where `ends` holds. */
function widen(pieces: Piece[], first: number, last: number, ends: (a: Piece, b: Piece) => boolean): Piece[] {
  const reach = (start: number, step: number) => {
    let [at, breaks] = [start, false];
    for (let next = at + step; ; next += step) {
      const [a, b] = [pieces[Math.min(at, next)], pieces[Math.max(at, next)]];
      if (!a || !b) return at;
      breaks ||= pieces[Math.max(next, next - step)]?.breaks === true;
      if (!pieces[next]?.text.trim()) continue;
      if (((breaks && jointOf(a, b) !== '') || ends(a, b)) && !(controlOf(a.element) && goesOn(a, b))) return at;
      [at, breaks] = [next, false];
    }
  };
  return pieces.slice(reach(first, -1), reach(last, 1) + 1);
}

/** Where the wanted words show as whole words. */
export function occurrencesIn(root: Element | null, wanted: Wanted): Occurrence[] {
  const pieces = readablePieces(root);
  let length = 0;
  const starts = pieces.map(({ text }) => {
    length += text.length + 1;
    return length - text.length - 1;
  });
  let first = 0;
  return wanted.stretchesIn(pieces.map(({ text }) => text).join(seam)).flatMap(({ from, to }) => {
    while ((starts[first + 1] ?? Infinity) <= from) first++;
    let last = first;
    while ((starts[last + 1] ?? Infinity) < to) last++;
    const own = pieces.slice(first, last + 1);
    const [head, tail] = [own[0], own.at(-1)];
    if (!head || !tail) return [];
    const [start, end] = [from - (starts[first] ?? 0), to - (starts[last] ?? 0)];
    const spanOf = (piece: Piece) => [piece === head ? start : 0, piece === tail ? end : piece.text.length] as const;
    const words = joined(own, (piece) => piece.text.slice(...spanOf(piece)));
    if (wanted.fit(words) === 0 && wanted.agreement(words) !== 'whole') return [];

    const [previous, next] = [pieces[first - 1], pieces[last + 1]];
    const touching = (a?: Piece, b?: Piece) => a && b && jointOf(a, b) === '';
    const before = (start < 4 && touching(previous, head) ? previous?.text : '') + head.text.slice(0, start);
    const after = tail.text.slice(end) + (tail.text.length - end < 4 && touching(tail, next) ? next?.text : '');
    if (runsOn(before.slice(-4), words) || runsOn(words, after.slice(0, 4))) return [];

    const worded = own.filter(({ text }) => text.trim());
    const boxes = worded.map((piece) => textBoxes(piece.node, ...spanOf(piece)));
    if (!worded.every((piece, index) => isReadable(piece.element, boxes[index] ?? []))) return [];
    return {
      element: commonAncestor(head.element, tail.element),
      text: words,
      boxes: boxes.flat(),
      get block() {
        return readOut(widen(pieces, first, last, () => false));
      },
      get part() {
        return readOut(widen(pieces, first, last, isSetOff));
      },
    };
  });
}
