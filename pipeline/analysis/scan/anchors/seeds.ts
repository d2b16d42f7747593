import type { Box } from '../../../../media/geometry.js';
import { overlap } from '../../../model/index.js';
import type { Point } from '../follow/search.js';
import { likeness } from '../follow/template.js';
import type { LineImage } from '../screen/line-images.js';
import type { Hit } from '../text/hit.js';
import { fold } from '../text/looks.js';
import type { Row, Span } from '../text/rows.js';
import { wordSearch } from './exact-text.js';
import { cutLook, type Look, wholeLikeness } from './look.js';

/** A line of text, with its place counted from the words that it is near. */
export interface Neighbour extends Point {
  text: string;
}

/** A frame and a place at which OCR read the words. The box is that of the look's template. */
export interface Seed extends Box {
  index: number;
  look: Look;
  exact: boolean;
  /** The row that holds them, and the lines around it. */
  row: Neighbour;
  around: Neighbour[];
}

const mostLooks = 10;

function isSameLook({ template: a, clear }: Look, other: Look): boolean {
  const { width, height, pixels } = other.template;
  return (
    a.width === width &&
    a.height === height &&
    clear.every((columns, side) => columns <= (other.clear[side] ?? 0)) &&
    a.cells.every((cell) => likeness(a, pixels, 0, 0, cell, 0, height) > 0.93)
  );
}

/** Whether a search for one look finds the other too. A lossy file draws the same words in many such ways. */
function standsFor(look: Look, { template: { width, height, pixels }, clear }: Look): boolean {
  const shifts = [0, -1, 1];
  return (
    Math.abs(look.template.width - width) <= 2 &&
    Math.abs(look.template.height - height) <= 1 &&
    look.clear.every((columns, side) => columns <= (clear[side] ?? 0) + 1) &&
    shifts.some((x) => shifts.some((y) => wholeLikeness(look, pixels, x, y) > 0.85))
  );
}

/** Collects where some words are read, and how they look there. */
export class Seeds {
  readonly all: Seed[] = [];
  private readonly search: (text: string) => Hit[];
  private readonly uses = new Map<Look, number>();
  /** Boxes count from the corner of the row's first line. */
  private readonly cuts = new WeakMap<LineImage, Map<string, ReturnType<typeof cutLook>>>();

  constructor(words: string) {
    this.search = wordSearch(words);
  }

  /** The commonest first, since a rare one may be cut by an edge or marred by the pointer. */
  get looks(): Look[] {
    const looks: Look[] = [];
    for (const [look] of [...this.uses].sort((a, b) => b[1] - a[1]))
      if (looks.length < mostLooks && !looks.some((each) => standsFor(each, look))) looks.push(look);
    return looks;
  }

  add(rows: readonly Row[], index: number): void {
    for (const row of rows) {
      for (const { kind, from, to } of this.search(row.text)) {
        const { look, box } = this.cut({ row, from, to }) ?? {};
        if (!look || !box) continue;
        this.uses.set(look, (this.uses.get(look) ?? 0) + 1);
        const near = { ...box, x: box.x - 40 * box.height, width: box.width + 80 * box.height };
        const neighbour = (x: number, y: number, text: string): Neighbour => ({
          x: x - box.x,
          y: y - box.y,
          text: fold(text).replace(/[^\p{L}\d]/gu, ''),
        });
        const around = rows
          .filter((other) => other !== row)
          .flatMap(({ lines }) => lines)
          .filter((line) => overlap(line, near, 6 * box.height))
          .map(({ x, y, reading }) => neighbour(x, y, reading.text));
        this.all.push({
          ...box,
          index,
          look,
          exact: kind === 'exact',
          row: neighbour(row.left, row.y, row.text),
          around,
        });
      }
    }
  }

  private cut(span: Span): ReturnType<typeof cutLook> {
    const { row } = span;
    const [first] = row.lines;
    if (!first) return undefined;
    const known = this.cuts.get(first.image) ?? new Map<string, ReturnType<typeof cutLook>>();
    this.cuts.set(first.image, known);
    const key = [span.from, span.to, row.right - row.left, row.text].join();
    const moved = (box: Box, sign: number): Box => ({ ...box, x: box.x + sign * first.x, y: box.y + sign * first.y });
    if (!known.has(key)) {
      const made = cutLook(span);
      const same = made && [...this.uses.keys()].find((look) => isSameLook(look, made.look));
      known.set(key, made && { look: same ?? made.look, box: moved(made.box, -1) });
    }
    const found = known.get(key);
    return found && { look: found.look, box: moved(found.box, 1) };
  }
}
