import type { Box } from '../../../../media/geometry.js';
import { cropped, measureTone, rowAt } from '../screen/frame.js';
import { type LineImage, margin } from '../screen/line-images.js';
import type { Label } from '../text/label.js';
import { looksRandom } from '../text/looks.js';
import type { Match } from '../text/match.js';
import { mayLookLikeWords } from '../text/prefixes.js';
import type { ReadLine, Span } from '../text/rows.js';
import { lettersOnly } from './letters-only.js';
import { occurrencesIn, type Point } from './search.js';
import { makeTemplate, type Template } from './template.js';
import { cellCounts } from './thresholds.js';

interface Part {
  line: ReadLine;
  left: number;
  right: number;
  /** No other text is like any long piece of it. */
  random: boolean;
}

/** The columns of each line that a span takes. OCR places a letter only roughly, so an end inside a word reaches further. */
function spanParts({ row, from, to }: Span): Part[] {
  let start = 0;
  return row.lines.flatMap((line) => {
    const { text, lefts, rights } = line.reading;
    const [first, end] = [Math.max(0, from - start), Math.min(text.length, to - start)];
    start += text.length + 1;
    if (end <= first) return [];
    const reach = (0.9 * line.width) / text.length;
    const left = first === 0 ? 0 : text[first - 1] === ' ' ? (rights[first - 1] ?? 0) - 1 : (lefts[first] ?? 0) - reach;
    const right =
      end === text.length ? line.width : text[end] === ' ' ? (lefts[end] ?? 0) + 1 : (rights[end - 1] ?? 0) + reach;
    return right > left + 1
      ? [
          {
            line,
            left: Math.max(0, Math.floor(left)),
            right: Math.min(line.width, Math.ceil(right)),
            random: looksRandom(text.slice(first, end)),
          },
        ]
      : [];
  });
}

/** A part's pixels, without the rows that only the rest of its line fills, and where they are in the line's box. */
function cut({ line, left, right }: Part): Point & { pixels: Template['pixels'] } {
  const all = cropped(line.image.pixels, {
    x: margin + left - 1,
    y: margin - 1,
    width: right - left + 2,
    height: line.height + 2,
  });
  const { background, contrast } = measureTone(all);
  const inked = all.map((_, y) => rowAt(all, y).some((value) => Math.abs(value - background) > 0.3 * contrast));
  const top = Math.max(0, inked.indexOf(true) - 1);
  return { x: left - 1, y: top - 1, pixels: all.slice(top, inked.lastIndexOf(true) + 2 || undefined) };
}

/** Collects the look of every match, once each. */
export class Templates {
  readonly all: Template[] = [];
  private readonly byImage = new WeakMap<LineImage, Map<string, Point & { template: Template }>>();

  add({ label, spans }: Match): void {
    const parts = spans.flatMap(spanParts).map((part) => ({ ...part, ...lettersOnly(part.line.image, part) }));
    const widest = Math.max(...parts.map(({ left, right }) => right - left));
    const placed = parts.map((part) => {
      const { template, x, y } = this.templateFor(part, label, part.right - part.left === widest);
      if (template.columns.size < 4) template.columns.add(part.line.x + x);
      return { template, x: part.line.x + x, y: part.line.y + y };
    });
    for (const [index, one] of placed.entries()) {
      for (const other of [placed[index - 1], placed[index + 1]].flatMap((each) => each ?? [])) {
        const link = { template: other.template, dx: other.x - one.x, dy: other.y - one.y };
        const { links } = one.template;
        if (!links.some(({ template, dx, dy }) => template === link.template && dx === link.dx && dy === link.dy))
          links.push(link);
      }
    }
  }

  private templateFor(part: Part, label: Label, leads: boolean): Point & { template: Template } {
    const { image } = part.line;
    const known = this.byImage.get(image) ?? new Map<string, Point & { template: Template }>();
    this.byImage.set(image, known);
    const key = [part.left, part.right, label.text, leads].join();
    const found = known.get(key) ?? this.made(part, label, leads);
    known.set(key, found);
    return found;
  }

  private made(part: Part, label: Label, leads: boolean): Point & { template: Template } {
    const { x, y, pixels } = cut(part);
    const template = makeTemplate(pixels, label, leads ? 'whole' : 'never');
    const worded = label.text !== undefined || /password/.test(label.kind);
    const random = part.random || (leads && mayLookLikeWords(label.kind));
    if (template.cells.length >= cellCounts.knownByPiece && random && !worded) template.known = 'piece';
    // The same row, or a longer view of it, may be known already.
    const own = { x: 0, y: 0, height: template.height, signature: template.signature };
    for (const other of this.all) {
      if (other.label.text !== label.text || other.width < template.width - 2) continue;
      const holds = (place: Point): boolean => place.x <= 2 && place.x + other.width >= template.width - 2;
      const place = occurrencesIn(other, own, pixels).find(holds);
      if (place) return { template: other, x: x + place.x, y: y + place.y };
    }
    if (template.cells.length > 0) this.all.push(template);
    return { template, x, y };
  }
}

/** Where each row of a match is. */
export const boxesOf = ({ spans }: Match): Box[] =>
  spans
    .flatMap(spanParts)
    .map(({ line, left, right }) => ({ x: line.x + left, y: line.y, width: right - left, height: line.height }));
