import { type OcrEngine, startOcr } from '../../../../media/ocr/tesseract.js';
import { overlap } from '../../../model/index.js';
import { type LineImage, showsLine } from '../screen/line-images.js';
import type { Line, Snapshot } from '../screen/screen.js';
import { readLine } from './read-line.js';
import { type Row, rowsOf } from './rows.js';
import type { Reading } from './spacing.js';

/** Seconds. A line that stays this long is read then. */
const settled = 0.6;
/** A line that stays for `brief` seconds is always read. Of others, so many characters are read a second, and in one burst. */
const usualFlashes = { brief: 0.09, perSecond: 500, burst: 8000 };
/** The lines that may wait for an engine before decoding does. */
const backlog = 60;

const lettersIn = ({ width, height }: Line): number => 5 + (1.6 * width) / height;

/** Whether typing has only added to a line, so that reading the longer one is enough. Its end may have been a cursor. */
function hasGrown(line: Line, { lines, frame }: Snapshot): boolean {
  const kept = Math.max(0, Math.round(line.width - 1.2 * line.height));
  const longer = lines.some((each) => overlap(each, line, -2) && each.x <= line.x + 2 && each.width > line.width + 1);
  return longer && showsLine(line.image, frame, line.x, line.y, { x: 0, y: 0, width: kept, height: line.height });
}

/** Whether a line is a taller one that the edge of a window cuts, as it scrolls in or out. */
function isCut({ x, y, width, height }: Line, others: readonly Line[]): boolean {
  const holds = (each: Line): boolean => each.x < x + height && each.x + each.width > x + width - height;
  return others.some((each) => each.height > height + 1 && Math.abs(each.y - y) < 3 * each.height && holds(each));
}

/** Each takes about 100 MB. */
const mostEngines = 4;

export async function withEngines<T>(cores: number, use: (engines: OcrEngine[]) => Promise<T>): Promise<T> {
  const starting = Array.from({ length: Math.min(mostEngines, cores) }, startOcr);
  try {
    return await use(await Promise.all(starting));
  } finally {
    await Promise.allSettled(starting.map(async (engine) => (await engine).close()));
  }
}

/** `shown` is the frame from which the rows stood so. */
type OnScreen = (rows: Row[], shown: number) => void;

/** Decides which lines to read and when, and hands over each screen that has news, in order. */
export class Reader {
  /** The times at which text went by faster than it is read. */
  readonly skipped: number[] = [];
  private readonly idle: OcrEngine[];
  private readonly waiting: ((engine: OcrEngine) => void)[] = [];
  private readonly onScreen: OnScreen;
  private readonly readLine: typeof readLine;
  private readonly firstSeen = new WeakMap<LineImage, number>();
  private readonly readings = new WeakMap<LineImage, Promise<Reading>>();
  private lines: readonly Line[] = [];
  private earlier: readonly Line[] = [];
  private judged: Promise<void> = Promise.resolve();
  private queued = 0;
  private readonly flashes: typeof usualFlashes;
  private allowance: number;
  private time = 0;
  private index = 0;

  constructor(engines: readonly OcrEngine[], onScreen: OnScreen, { read = readLine, flashes = usualFlashes } = {}) {
    this.idle = [...engines];
    this.onScreen = onScreen;
    [this.readLine, this.flashes, this.allowance] = [read, flashes, flashes.burst];
  }

  /** Takes the next screen, which shows what has become of the last. */
  async advance(next: Snapshot, time: number): Promise<void> {
    if (next.lines === this.lines) return;
    this.allowance = Math.min(this.flashes.burst, this.allowance + (time - this.time) * this.flashes.perSecond);
    const staying = new Set(next.lines.map(({ image }) => image));
    const going = this.lines.filter((line) => !staying.has(line.image) && !hasGrown(line, next));
    const beside = (line: Line): boolean => going.some((each) => overlap(each, line, 2 * line.height));
    const due = this.lines.filter((line) => {
      if (this.readings.has(line.image)) return false;
      const age = time - (this.firstSeen.get(line.image) ?? 0);
      if (age >= this.flashes.brief) return age >= settled || beside(line);
      if (!going.includes(line) || line.width < 4 * line.height || isCut(line, [...this.earlier, ...next.lines]))
        return false;
      const affordable = this.allowance >= lettersIn(line);
      if (affordable) this.allowance -= lettersIn(line);
      else if (this.skipped.at(-1) !== Math.floor(this.time)) this.skipped.push(Math.floor(this.time));
      return affordable;
    });
    if (due.length > 0 || going.some(({ image }) => this.readings.has(image))) this.judge(due);
    for (const { image } of next.lines) if (!this.firstSeen.has(image)) this.firstSeen.set(image, time);
    [this.earlier, this.lines, this.time, this.index] = [this.lines, next.lines, time, next.index];
    if (this.waiting.length + this.queued > backlog) await this.judged;
  }

  async finish(): Promise<void> {
    this.judge(this.lines);
    await this.judged;
  }

  private judge(due: readonly Line[]): void {
    for (const { image } of due) if (!this.readings.has(image)) this.readings.set(image, this.read(image));
    const lines = this.lines.flatMap(
      (line) => this.readings.get(line.image)?.then((reading) => ({ ...line, reading })) ?? [],
    );
    const { index } = this;
    this.queued += 1;
    this.judged = Promise.all([Promise.all(lines), this.judged]).then(([read]) => {
      this.queued -= 1;
      this.onScreen(rowsOf(read.filter(({ reading }) => reading.text !== '')), index);
    });
    // A failure is thrown where the work is next awaited.
    this.judged.catch(() => undefined);
  }

  private async read(image: LineImage): Promise<Reading> {
    const engine = this.idle.pop() ?? (await new Promise<OcrEngine>((resolve) => this.waiting.push(resolve)));
    return this.readLine(engine, image).finally(() => {
      const next = this.waiting.shift();
      if (next) next(engine);
      else this.idle.push(engine);
    });
  }
}
