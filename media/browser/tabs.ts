import type { BrowserContext, CDPSession, Page } from 'playwright-core';
import type { Size } from '../geometry.js';

export interface Tab {
  page: Page;
  session: CDPSession;
}

/** Milliseconds for which a tab that a page asked for may take to appear. */
const opening = 5000;

/** A browser's tabs. The newest that is open is the one in view. */
export class Tabs {
  private readonly all: Promise<Tab | undefined>[] = [];
  /** When each tab was asked for that has not yet appeared. */
  private readonly expected: number[] = [];

  constructor(
    context: BrowserContext,
    private readonly viewport: Size,
    private readonly scale: number,
  ) {
    context.on('page', (page) => {
      this.expected.shift();
      // A tab for a download closes at once.
      this.all.push(this.prepare(page).catch(() => undefined));
    });
  }

  private async prepare(page: Page): Promise<Tab> {
    const session = await page.context().newCDPSession(page);
    session.on('Page.windowOpen', () => this.expected.push(performance.now()));
    await page.setViewportSize(this.viewport);
    await Promise.all([
      session.send('Page.enable'),
      session.send('Animation.enable'),
      session.send('Animation.setPlaybackRate', { playbackRate: 0 }),
      // With the overlay on, a move of the mouse is not held back until the screen's next refresh.
      session.send('DOM.enable'),
      session.send('Overlay.enable'),
      // Screenshots go by the metrics of the session that takes them.
      session.send('Emulation.setDeviceMetricsOverride', {
        ...this.viewport,
        deviceScaleFactor: this.scale,
        mobile: false,
      }),
    ]);
    return { page, session };
  }

  get isOpening(): boolean {
    return this.expected.some((since) => performance.now() - since < opening);
  }

  /** Undefined once the page has closed them all. */
  async current(): Promise<Tab | undefined> {
    return (await Promise.all(this.all)).findLast((tab) => tab && !tab.page.isClosed());
  }
}
