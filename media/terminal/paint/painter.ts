import type { Damage } from '../../drawn/zmbv.js';
import { glyphNotes } from '../../text/glyph-note.js';
import type { Layout, Look } from '../look.js';
import type { Row, Screen } from '../screen.js';
import { type Colours, resolveColours } from './colours.js';
import { cellMetrics } from './fonts/metrics.js';
import { Typefaces } from './fonts/typefaces.js';
import { type Line, StripPainter } from './strip.js';
import { drawSurround, laySurround } from './window.js';

type Painted = Line & { strip: Uint32Array };

const blank: Row = { runs: [], wrapped: false };

const alike = (a: Line, b: Line): boolean =>
  a.row === b.row && a.cursor?.column === b.cursor?.column && a.cursor?.shape === b.cursor?.shape;

/** Keeps a frame, and brings it up to date with each screen. A row that has only moved is not painted again. */
export class Painter {
  /** Each is 0xrrggbb. */
  readonly pixels: Uint32Array;
  private lines: Painted[] = [];
  private readonly spare: Uint32Array[] = [];
  private colours?: Colours & { changes: string };

  private constructor(
    private readonly look: Look,
    private readonly layout: Layout,
    readonly fonts: Typefaces,
    private readonly strips: StripPainter,
    private readonly surround: Uint32Array,
  ) {
    this.pixels = new Uint32Array(layout.width * layout.height);
  }

  static async open(look: Look, layout: Layout): Promise<Painter> {
    const fonts = await Typefaces.named(look.fontFamily);
    const cell = { ...cellMetrics((await fonts.main()).font, look), ...layout.cell };
    const strips = new StripPainter(fonts, cell, layout.columns);
    return new Painter(look, layout, fonts, strips, await drawSurround(look, layout));
  }

  get notes(): string[] {
    const lacking = (kind: RegExp, remedy?: string): string[] =>
      glyphNotes(
        'The terminal',
        [...this.strips.glyphs.missing].filter((text) => kind.test(text)),
        remedy,
      );
    return [...this.fonts.notes, ...lacking(/\P{Co}/u), ...lacking(/\p{Co}/u, 'a Nerd Font for these icons')];
  }

  async paint(screen: Screen): Promise<Damage> {
    const { height, y, cell, rows } = this.layout;
    const changed = new Uint8Array(height);
    const colours = this.useColours(screen, changed);
    const before = this.lines;
    const wanted = Array.from({ length: rows }, (_, index): Line => {
      const row = screen.rows[index];
      return { row: row?.runs.length ? row : blank, cursor: screen.cursor?.row === index ? screen.cursor : undefined };
    });
    const origins = wanted.map((line, index) =>
      before[index] && alike(before[index], line) ? index : before.findIndex((old) => alike(old, line)),
    );
    const unused = new Set(before.map(({ strip }) => strip));
    for (const origin of origins) unused.delete(before[origin]?.strip as Uint32Array);
    this.spare.push(...unused);
    await this.strips.prepare(wanted.filter((_, index) => origins[index] === -1));

    const moves = new Map<number, number>();
    this.lines = wanted.map((line, index) => {
      const origin = origins[index] ?? -1;
      const strip = before[origin]?.strip ?? this.spare.pop() ?? new Uint32Array(this.strips.stride * cell.height);
      if (origin === -1) this.strips.paint(strip, line, colours);
      if (origin === index) return { ...line, strip };
      if (origin >= 0 && line.row !== blank) moves.set(origin - index, (moves.get(origin - index) ?? 0) + 1);
      this.show(strip, y + index * cell.height);
      changed.fill(1, y + index * cell.height, y + (index + 1) * cell.height);
      return { ...line, strip };
    });
    const [commonest] = [...moves].sort((a, b) => b[1] - a[1]);
    return { changed, scroll: (commonest?.[0] ?? 0) * cell.height };
  }

  /** Starts again from an empty window when a program has changed the colours. */
  private useColours(screen: Screen, changed: Uint8Array): Colours {
    const changes = JSON.stringify(screen.colours ?? {});
    if (this.colours?.changes === changes) return this.colours;
    this.colours = { ...resolveColours(this.look.theme, screen.colours), changes };
    this.pixels.fill(this.colours.background);
    laySurround(this.pixels, this.surround, 0, this.pixels.length);
    this.lines = [];
    changed.fill(1);
    return this.colours;
  }

  private show(strip: Uint32Array, top: number): void {
    const { width, x, cell } = this.layout;
    const { stride, inset } = this.strips;
    const { margin, borderRadius } = this.look;
    const [left, right] = [Math.max(margin, x - inset), Math.min(width - margin, x - inset + stride)];
    // With little padding, the window's round corners cut into the grid.
    const corner = Math.max(0, Math.min(Math.ceil(margin + borderRadius), width >> 1) - Math.min(left, width - right));
    for (let line = 0; line < cell.height; line += 1) {
      const [from, to] = [line * stride + left - x + inset, (top + line) * width];
      this.pixels.set(strip.subarray(from, from + right - left), to + left);
      const split = Math.min(right, left + corner);
      laySurround(this.pixels, this.surround, to + left, to + split);
      laySurround(this.pixels, this.surround, to + Math.max(split, right - corner), to + right);
    }
  }
}
