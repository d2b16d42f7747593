import { setTimeout } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { type ClockedBrowser, followedBy } from '../../../media/browser/clocked-browser.js';
import type { Layer, Shot } from '../../../media/browser/compositor.js';
import type { Found } from '../../../media/browser/elements/index.js';
import type { Report, TickOptions } from '../../../media/browser/page-clock.js';
import type { Box, Point } from '../../../media/geometry.js';
import { drawPointer, type PointerShape, pointerShape, type Sprite } from '../../../media/images/browser/index.js';
import { overlap, type Tour, union } from '../../model/index.js';
import { Camera, type Picture } from './camera.js';
import { type Film, inVideo } from './film.js';
import type { Privacy } from './privacy.js';
import { type Sighted, TakeLog } from './take-log.js';

/** Something that the browser would draw over the page. `box` is its own, and `of` that of the element which it belongs to. */
export interface Overlay {
  sprite: Sprite;
  at: Point;
  shows?: { box: Box; of: Box };
}

/** Seconds of a wait that stay in the video: where the page is still, and where only a spinner turns. */
const shownWait = { still: 0.2, spinning: 1.5 };

/** The page, the pointer and the film, which move on together a frame at a time. */
export class Stage {
  /** Absent during setup, which is not shown. */
  film?: Film;
  log: TakeLog;
  pointer: { at?: Point; hidden: boolean; pressed: boolean; flying?: boolean; cursor: string } = {
    hidden: false,
    pressed: false,
    cursor: 'default',
  };
  overlay?: Overlay;
  report!: Report;
  picture?: Picture;
  /** Goes up whenever the page's content or focus changes. */
  reactions = 0;
  /** When it last moved on, in real time. */
  aliveAt = performance.now();
  readonly unseen = new Set<Report['unseen'][number]>();
  private readonly camera: Camera;
  private readonly pointers = new Map<string, Promise<Sprite>>();
  private marked?: { found: Found; box?: Box };
  private changed = true;
  /** False after a page changed as it was drawn. It may well do so again, which would waste a screenshot. */
  private hasty = true;
  /** Frames since the page's code ran with no change that we saw. */
  private doubted = 0;

  constructor(
    readonly browser: ClockedBrowser,
    readonly tour: Tour,
    readonly privacy: Privacy,
  ) {
    this.camera = new Camera(browser, tour, privacy);
    this.log = new TakeLog(tour);
  }

  get page(): Page {
    return this.browser.page;
  }

  framesIn(seconds: number): number {
    return Math.round(seconds * this.tour.fps);
  }

  /** Moves the page's clock on, and films nothing. */
  async advance(frames = 1, options?: TickOptions): Promise<Report> {
    const report = await this.browser.advance((1000 * frames) / this.tour.fps, options);
    this.report = frames === 0 && this.report ? followedBy(this.report, report) : report;
    this.aliveAt = performance.now();
    this.changed ||= report.changed;
    if (report.reacted) this.reactions += 1;
    for (const part of report.unseen) this.unseen.add(part);
    this.pointer.cursor = report.cursor ?? this.pointer.cursor;
    return report;
  }

  /** Films the page as it is. It takes a screenshot only where the page may have changed. */
  async shoot(): Promise<void> {
    if (!this.film) return;
    if (this.report.ran || this.doubted > 0) this.doubted += 1;
    if (!this.changed && this.doubted <= this.framesIn(0.5)) return this.draw();
    this.hasty = true;
    const picture = await this.camera.take(async (alongside) => {
      const { changed } = await this.advance(0, { alongside });
      this.hasty &&= !changed;
      return changed;
    });
    [this.picture, this.changed, this.doubted] = [picture, picture.outdated, 0];
    await this.mark(this.marked?.found);
    await this.draw({ ...picture, scroll: Math.round(this.report.scrolled * this.tour.scale) });
  }

  /** Adds a frame without asking the page, which a dialog may have stopped. */
  async draw(shot?: Shot): Promise<void> {
    if (!this.film || !this.picture) return;
    const { overlay, pointer, tour } = this;
    const placed = (sprite: Sprite, { x, y }: Point): Layer => ({
      sprite,
      x: Math.round(x * tour.scale),
      y: Math.round(y * tour.scale),
    });
    const layers = overlay ? [placed(overlay.sprite, overlay.at)] : [];
    if (pointer.at && !pointer.hidden)
      layers.push(
        placed(await this.pointerSprite(pointerShape(pointer.flying ? 'default' : pointer.cursor)), pointer.at),
      );
    this.aliveAt = performance.now();
    // An open list is a part of its field.
    const [field, [list]] = [this.marked?.box, overlay?.shows ? inVideo(overlay.shows.box, tour) : []];
    this.log.frame(pointer.at, this.sighted(this.picture), field && list ? union(field, list) : field);
    await this.film.add(shot, layers);
  }

  private pointerSprite(shape: PointerShape): Promise<Sprite> {
    const key = `${shape} ${this.pointer.pressed}`;
    const sprite = this.pointers.get(key) ?? drawPointer(shape, this.tour.scale, this.pointer.pressed);
    this.pointers.set(key, sprite);
    return sprite;
  }

  /** What covers a field must cover its open list too. */
  private sighted({ sighted }: Picture): Sighted {
    if (!this.overlay?.shows) return sighted;
    const [[own], [field]] = [inVideo(this.overlay.shows.box, this.tour), inVideo(this.overlay.shows.of, this.tour)];
    const covers = (id: string, boxes: Box[]): boolean =>
      id.startsWith('css:') && boxes.some((box) => field && overlap(box, field));
    return new Map([...sighted].map(([id, boxes]) => [id, own && covers(id, boxes) ? [...boxes, own] : boxes]));
  }

  /** Whether the followed element is in view. */
  get showsMark(): boolean {
    return this.marked?.box !== undefined;
  }

  /** Follows this element's box from the next frame on, or stops following. */
  async mark(found: Found | undefined): Promise<void> {
    const visible = (await found?.place())?.visible;
    this.marked = found && { found, box: visible && inVideo(visible, this.tour)[0] };
  }

  /** One frame, after up to `spare` in which nothing happens. Gives how many. A page that shows nothing yet is not filmed. */
  async tick(spare = 0): Promise<number> {
    const isPlain = !this.report?.blank && !!this.film;
    const mayPass = isPlain && !this.changed && this.doubted === 0;
    const { skipped } = await this.advance(1, { hasty: this.hasty && isPlain, spare: mayPass ? spare : 0 });
    for (let frame = 0; frame < skipped; frame += 1) await this.draw();
    while (this.report.blank) await this.advance();
    await this.shoot();
    return skipped + 1;
  }

  /** Exactly this time. */
  async hold(seconds: number): Promise<void> {
    // A socket's messages come in between calls, so there are a few each second.
    for (let left = this.framesIn(seconds); left > 0; ) left -= await this.tick(Math.min(left - 1, 14));
  }

  /** A pause for the viewer, which setup does without. */
  async beat(seconds: number): Promise<void> {
    await (this.film ? this.hold(seconds) : this.tick());
  }

  /** Lets transitions end. */
  async rest(): Promise<void> {
    await this.tick();
    for (let frame = 0; frame < this.framesIn(1.2) && this.report.moving; frame += 1) await this.tick();
  }

  /** Runs the page until `look` finds something, for at most these seconds. Waiting with nothing to see is left out. */
  async until<T>(seconds: number, look: () => Promise<T | undefined>): Promise<T | undefined> {
    let [found, idle] = [await look(), 0];
    for (let frame = 1; found === undefined && frame <= this.framesIn(seconds); frame += 1) {
      // The page's clock never runs ahead of a server's, which it may be asking again and again.
      const [{ changed, reacted, moving, blank }] = await Promise.all([
        this.advance(),
        setTimeout(1000 / this.tour.fps),
      ]);
      idle = changed && (reacted || moving) ? 0 : idle + 1;
      if (!blank && idle <= this.framesIn(changed ? shownWait.spinning : shownWait.still)) await this.shoot();
      if (changed || frame % 10 === 0 || frame === this.framesIn(seconds)) found = await look();
    }
    if (found !== undefined && this.changed) await this.tick();
    return found;
  }
}
