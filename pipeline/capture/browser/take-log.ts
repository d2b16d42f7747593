import type { Box, Point } from '../../../media/geometry.js';
import type { BrowserTake, Click, KeyPress, PointerSample, Range, TakenStep, Tour } from '../../model/index.js';
import { mergeRanges, sameBox } from '../../model/index.js';
import { videoSize } from './film.js';
import { sightOf } from './privacy.js';

/** Boxes in the video's pixels, by what they hold. */
export type Sighted = Map<string, Box[]>;

type Place = Box & Range;

/** Lengthens the place that ends at this frame, or starts one. */
function extend(places: Place[], open: readonly Place[], box: Box, frame: Range): Place {
  const known = open.find((place) => place.to === frame.from && sameBox(place, box));
  if (known) return Object.assign(known, { to: frame.to });
  places.push({ ...box, ...frame });
  return places.at(-1) as Place;
}

/** Collects what a take knows beside its frames. */
export class TakeLog {
  readonly steps: TakenStep[] = [];
  private readonly pointer: PointerSample[] = [];
  private readonly clicks: Click[] = [];
  private readonly keys: KeyPress[] = [];
  private readonly typing: Range[] = [];
  private readonly sights = new Map<string, { places: Place[]; open: Place[] }>();
  private frames = 0;

  constructor(private readonly tour: Tour) {}

  /** The start of the next frame. */
  get time(): number {
    return Math.round((this.frames / this.tour.fps) * 1e6) / 1e6;
  }

  private scaled({ x, y }: Point): Point {
    return { x: Math.round(x * this.tour.scale), y: Math.round(y * this.tour.scale) };
  }

  /** `marked` is the box of the step's element, while something may be drawn at it. */
  frame(pointer: Point | undefined, sighted: Sighted, marked: Box | undefined): void {
    const from = this.time;
    this.frames += 1;
    const frame = { from, to: this.time };
    const [spot, last] = [pointer && this.scaled(pointer), this.pointer.at(-1)];
    if (spot && (last?.[1] !== spot.x || last[2] !== spot.y)) this.pointer.push([from, spot.x, spot.y]);
    for (const [id, boxes] of sighted) {
      const { places, open } = this.sights.get(id) ?? { places: [], open: [] };
      this.sights.set(id, { places, open: boxes.map((box) => extend(places, open, box, frame)) });
    }
    const step = this.steps.at(-1);
    if (step && marked) extend(step.places, step.places.slice(-1), marked, frame);
  }

  click(at: Point, button: Click['button']): void {
    this.clicks.push({ time: this.time, ...this.scaled(at), button });
  }

  press(keys: readonly string[]): void {
    this.keys.push({ time: this.time, keys });
  }

  typed(from: number): void {
    this.typing.push({ from, to: this.time });
  }

  /** When each variable's value first showed on the page. */
  echoes(): { env: string; time: number }[] {
    return [...this.sights].flatMap(([id, { places }]) => {
      const { env } = sightOf(id);
      return env && places[0] ? { env, time: places[0].from } : [];
    });
  }

  result(): BrowserTake {
    const { pointer, clicks, keys, steps, tour } = this;
    const desktop = videoSize(tour);
    const system = process.platform === 'darwin' ? 'macos' : process.platform === 'win32' ? 'windows' : 'linux';
    const events = { pointer, clicks, keys, typing: mergeRanges(this.typing) };
    const findings = [...this.sights].map(([id, { places }]) => ({ ...sightOf(id), places }));
    return {
      track: { ...events, recorded: ['clicks', 'keys'], system, desktop, region: { x: 0, y: 0, ...desktop } },
      steps,
      followed: tour.watched.css,
      findings: findings.filter(({ env }) => !env),
    };
  }
}
