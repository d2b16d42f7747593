import { setTimeout } from 'node:timers/promises';
import type { BrowserContext, Frame, Page } from 'playwright-core';
import { ScreencastError } from '../errors.js';
import { shippedFile } from '../files/index.js';
import type { Size } from '../geometry.js';
import { Network } from './network.js';
import { clockName, type PageClock, type Report, type Tick } from './page-clock.js';
import { type Tab, Tabs } from './tabs.js';

const quiet: Report = {
  ...{ changed: false, ran: false, reacted: false, moving: false, restless: false, waiting: false, blank: false },
  ...{ scrolled: 0, dragging: false, unseen: [] },
};
/** Stands for a document that was replaced while it was asked. */
const leaving: Report = { ...quiet, changed: true, reacted: true, waiting: true };

/** A page that a socket or a worker keeps changing never comes to rest. */
const mostRounds = 6;

function merged(reports: readonly Report[]): Report {
  const any = (key: keyof Report): boolean => reports.some((report) => report[key]);
  return {
    ...{ changed: any('changed'), ran: any('ran'), reacted: any('reacted'), moving: any('moving') },
    ...{ restless: any('restless'), waiting: any('waiting'), blank: any('blank'), dragging: any('dragging') },
    scrolled: reports.findLast(({ scrolled }) => scrolled)?.scrolled ?? 0,
    cursor: reports.findLast(({ cursor }) => cursor)?.cursor,
    unseen: reports.flatMap(({ unseen }) => unseen),
  };
}

async function advanceFrame(frame: Frame, tick: Tick): Promise<Report> {
  const advance = ([name, given]: readonly [string, Tick]): Promise<Report> | undefined =>
    (Reflect.get(globalThis, Symbol.for(name)) as PageClock | undefined)?.advance(given);
  // A document without a clock, such as a PDF, is taken to have changed by itself.
  return frame.evaluate(advance, [clockName, tick] as const).then(
    (report) => report ?? { ...quiet, ran: true },
    () => (frame.parentFrame() ? { ...leaving, waiting: false, restless: true } : leaving),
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
    await context.addInitScript({ path: shippedFile('dist/page/clock.js') });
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
    await this.context.addInitScript(`globalThis[Symbol.for('${clockName}')]?.setDate(${this.date})`);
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

  private async round(elapsed: number): Promise<Report> {
    const switched = await this.followTab();
    const tick = { elapsed, date: this.date, patience: this.patience };
    // A lazy frame has no document to ask until it loads.
    const frames = this.page.frames().filter((frame) => frame.url() !== '' || !frame.parentFrame());
    const [top, ...inner] = frames;
    const reports = await Promise.all(inner.map((frame) => advanceFrame(frame, tick)));
    reports.unshift(top ? await advanceFrame(top, tick) : leaving);
    const arrived = switched || this.ended !== this.network.ended;
    this.ended = this.network.ended;
    const waiting = this.network.isBusy(this.patience) || this.tabs.isOpening;
    return merged([
      ...reports,
      { ...quiet, changed: arrived, reacted: switched || waiting, restless: arrived, waiting },
    ]);
  }

  /** Moves the clock on by these milliseconds, and then waits with it stopped until the page has nothing under way. */
  async advance(elapsed: number): Promise<Report> {
    this.date += elapsed;
    const start = performance.now();
    let last = await this.round(elapsed);
    let all = last;
    // One request may lead to another for ever.
    for (let rounds = 0; performance.now() - start < 3 * this.patience; rounds = last.waiting ? 0 : rounds + 1) {
      if (!last.waiting && (!last.restless || rounds >= mostRounds)) break;
      if (last.waiting && !last.changed) await setTimeout(10);
      last = await this.round(0);
      all = merged([all, last]);
    }
    return { ...all, moving: last.moving, blank: last.blank, dragging: last.dragging, cursor: last.cursor };
  }

  /** The viewport as a PNG. */
  async screenshot(): Promise<Buffer> {
    const { data } = await this.tab.session.send('Page.captureScreenshot', { format: 'png', optimizeForSpeed: true });
    return Buffer.from(data, 'base64');
  }
}
