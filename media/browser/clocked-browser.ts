import { readFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import type { BrowserContext, Frame, Page } from 'playwright-core';
import { ScreencastError } from '../errors.js';
import { shippedFile } from '../files/index.js';
import type { Size } from '../geometry.js';
import { Network } from './network.js';
import { clockName, type PageClock, type Report, type Tick, type TickOptions } from './page-clock.js';
import { type Tab, Tabs } from './tabs.js';

const clock = `globalThis[Symbol.for('${clockName}')]`;

const quiet: Report = {
  ...{ changed: false, ran: false, reacted: false, moving: false, restless: false, waiting: false, blank: false },
  ...{ skipped: 0, scrolled: 0, dragging: false, unseen: [] },
};
/** Stands for a document that was replaced while it was asked. */
const leaving: Report = { ...quiet, changed: true, reacted: true, waiting: true };
const unknown: Report = { ...leaving, waiting: false, restless: true };
/** A document without a clock, such as a PDF, may change by itself. */
const unclocked: Report = { ...quiet, ran: true };

/** A page that a socket or a worker keeps changing never comes to rest. */
const mostRounds = 6;

function merged(reports: readonly Report[]): Report {
  const any = (key: keyof Report): boolean => reports.some((report) => report[key]);
  return {
    ...{ changed: any('changed'), ran: any('ran'), reacted: any('reacted'), moving: any('moving') },
    ...{ restless: any('restless'), waiting: any('waiting'), blank: any('blank'), dragging: any('dragging') },
    skipped: reports[0]?.skipped ?? 0,
    scrolled: reports.findLast(({ scrolled }) => scrolled)?.scrolled ?? 0,
    cursor: reports.findLast(({ cursor }) => cursor)?.cursor,
    unseen: reports.flatMap(({ unseen }) => unseen),
  };
}

/** Two reports as one. What tells of a state, and not of an event, is the later one's. */
export function followedBy(first: Report, last: Report): Report {
  const { moving, blank, dragging, cursor } = last;
  return { ...merged([first, last]), moving, blank, dragging, cursor };
}

async function advanceFrame(frame: Frame, tick: Tick): Promise<Report> {
  const advance = ([name, given]: readonly [string, Tick]): Promise<Report> | undefined =>
    (Reflect.get(globalThis, Symbol.for(name)) as PageClock | undefined)?.advance(given);
  return frame.evaluate(advance, [clockName, tick] as const).then(
    (report) => report ?? unclocked,
    () => unknown,
  );
}

/** A browser whose pages stand still between calls of `advance`. */
export class ClockedBrowser {
  private readonly tabs: Tabs;
  private readonly network: Network;
  private tab!: Tab;
  private ended = 0;
  /** Milliseconds of real time for which a request is waited for. */
  patience = 10_000;
  cutsTransitions = false;

  private constructor(
    private readonly context: BrowserContext,
    viewport: Size,
    scale: number,
    private date: number,
  ) {
    this.tabs = new Tabs(context, viewport, scale);
    this.network = new Network(context);
  }

  /** `date` is what its pages take for the time at first. */
  static async open(context: BrowserContext, viewport: Size, scale: number, date: number): Promise<ClockedBrowser> {
    const browser = new ClockedBrowser(context, viewport, scale, date);
    // A new tab may run it twice in one window.
    const script = await readFile(shippedFile('dist/page/clock.js'), 'utf8');
    await context.addInitScript(`if (!${clock}) {${script}}`);
    await browser.passOnDate();
    await context.newPage();
    await browser.followTab();
    return browser;
  }

  get page(): Page {
    return this.tab.page;
  }

  /** Makes the documents that load from now on start at the present date. */
  async passOnDate(): Promise<void> {
    await this.context.addInitScript(`${clock}?.setDate(${this.date})`);
  }

  /** Gives whether another tab is now in view. */
  private async followTab(): Promise<boolean> {
    const tab = await this.tabs.current();
    if (!tab) throw new ScreencastError('script-failed', 'The page closed its own tab.');
    if (tab === this.tab) return false;
    this.tab = tab;
    await tab.page.bringToFront().catch(String);
    return true;
  }

  /** The top document is asked for every frame, and the protocol's own call costs half as much as Playwright's. */
  private async advanceTop(tick: Tick): Promise<Report> {
    const expression = `${clock}?.advance(${JSON.stringify(tick)})`;
    return this.tab.session.send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true }).then(
      ({ result, exceptionDetails }) => {
        if (!exceptionDetails) return result.value ?? unclocked;
        throw new Error(`The page cannot be put on the script's clock: ${result.description}`);
      },
      () => leaving,
    );
  }

  private async round(elapsed: number, { spare, ...options }: TickOptions = {}): Promise<Report> {
    const switched = await this.followTab();
    // A lazy frame has no document to ask until it loads.
    const inner = this.page.frames().filter((frame) => frame.parentFrame() && frame.url() !== '');
    const tick = {
      elapsed,
      date: this.date,
      patience: this.patience,
      cutsTransitions: this.cutsTransitions,
      ...options,
      spare: inner.length > 0 || switched ? 0 : spare,
    };
    const reports = await Promise.all(inner.map((frame) => advanceFrame(frame, tick)));
    reports.unshift(await this.advanceTop(tick));
    this.date += elapsed * (1 + (reports[0]?.skipped ?? 0));
    const arrived = switched || this.ended !== this.network.ended;
    this.ended = this.network.ended;
    const waiting = this.network.isBusy(this.patience) || this.tabs.isOpening;
    return merged([
      ...reports,
      { ...quiet, changed: arrived, reacted: switched || waiting, restless: arrived, waiting },
    ]);
  }

  /** Moves the clock on by these milliseconds, and then waits with it stopped until the page has nothing under way. */
  async advance(elapsed: number, options?: TickOptions): Promise<Report> {
    const start = performance.now();
    let last = await this.round(elapsed, options);
    let all = last;
    // One request may lead to another for ever.
    for (let rounds = 0; performance.now() - start < 3 * this.patience; rounds = last.waiting ? 0 : rounds + 1) {
      if (!last.waiting && (!last.restless || rounds >= mostRounds)) break;
      if (last.waiting && !last.changed) await setTimeout(10);
      last = await this.round(0);
      all = followedBy(all, last);
    }
    return all;
  }

  /** The viewport as a PNG. */
  async screenshot(): Promise<Buffer> {
    const { data } = await this.tab.session.send('Page.captureScreenshot', { format: 'png', optimizeForSpeed: true });
    return Buffer.from(data, 'base64');
  }
}
