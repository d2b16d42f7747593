import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { findOnPath } from '../../media/ffmpeg/locate.js';
import { bits } from './make.js';

/** Gives a function that opens a URL in Chromium. The page's `faults` collects console errors and failed requests. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    const executablePath = await findOnPath('chromium');
    if (!executablePath) throw new Error('The system tests need chromium on PATH.');
    browser = await chromium.launch({
      executablePath,
      args: [
        '--autoplay-policy=no-user-gesture-required',
        '--allow-file-access-from-files',
        '--disable-background-networking',
      ],
    });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());
  return async (url, options) => {
    const page = await browser.newPage(options);
    page.faults = [];
    page.requests = [];
    page.on(
      'console',
      (message) => message.type() === 'error' && page.faults.push(`${message.text()} (${message.location().url})`),
    );
    page.on('pageerror', (error) => page.faults.push(error.message));
    page.on('request', (request) => page.requests.push(request.url()));
    await page.goto(url);
    return page;
  };
}

/** Once its page has loaded, plays until the clock has moved, and gives the video's state. */
export function play(page) {
  return page.locator('video').evaluate(async (video) => {
    if (document.readyState !== 'complete') await new Promise((resolve) => addEventListener('load', resolve));
    const start = video.currentTime;
    await video.play();
    while (video.currentTime < start + 0.4 && !video.ended) await new Promise((resolve) => setTimeout(resolve, 30));
    video.pause();
    return {
      width: video.videoWidth,
      height: video.videoHeight,
      duration: video.duration,
      error: video.error?.message,
    };
  });
}

/** Seeks, and reads the number on the frame that the browser then shows. */
export function numberAt(page, time) {
  return page.locator('video').evaluate(
    async (video, [target, columns]) => {
      await new Promise((resolve) => {
        video.addEventListener('seeked', resolve, { once: true });
        video.currentTime = target;
      });
      await new Promise((resolve) => setTimeout(resolve, 150));
      const context = new OffscreenCanvas(columns * 4, 1).getContext('2d');
      context.drawImage(video, 0, 0, columns * 4, 1);
      const { data } = context.getImageData(0, 0, columns * 4, 1);
      return [...Array(columns).keys()].reduce((sum, bit) => sum + (data[(bit * 4 + 2) * 4] > 128 ? 1 << bit : 0), 0);
    },
    [time, bits],
  );
}

export async function axeViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
