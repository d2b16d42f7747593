import { afterAll, beforeAll, expect, test } from 'vitest';
import { batch, preview, publish } from '../../pipeline/index.js';
import { axeViolations, useChromium } from '../helpers/browser.js';
import { at, write } from '../helpers/files.js';
import { count, generate } from '../helpers/make.js';

const open = useChromium();
const shapes = { wide: [1920, 1080], classic: [1440, 1080], portrait: [1080, 1920] };
const windows = [
  [1366, 650, 'light'],
  [1920, 1000, 'dark'],
  [390, 750, 'light'],
];
let server;

beforeAll(async () => {
  const lines = count(10, 50).map(
    (second) => `00:00:${second},000 --> 00:00:${second},900\nThe words that are said at second ${second}`,
  );
  const chapters = write(
    'chapters.txt',
    count(10, 22)
      .map((second) => `0:${second} Chapter ${second}`)
      .join('\n'),
  );
  for (const [name, size] of Object.entries(shapes)) {
    const video = await generate(`in/${name}.mp4`, `color=s=${size.join('x')}:r=0.1:d=60`);
    write(`in/${name}.en.srt`, lines.join('\n\n'));
    write(`in/${name}.de.srt`, '00:00:00,000 --> 00:00:05,000\nHallo');
    await publish(video, {
      output: at('site', name),
      title: 'Deploying the service with one command',
      chapters,
      language: 'en',
    });
  }
  await batch([at('in')], { output: at('site/all'), publish: true });
  server = await preview(at('site'), { port: 0 });
});
afterAll(() => server.close());

const boxOf = async (page, selector) => {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return { left: x, top: y, right: x + width, bottom: y + height, width, height };
};

test.each(Object.keys(shapes).flatMap((shape) => windows.map((window) => [shape, ...window])))(
  'a %s video shows whole at %ix%i, with its title and controls',
  async (shape, width, height, colorScheme) => {
    const page = await open(`${server.url}${shape}/`, { viewport: { width, height }, colorScheme });
    const [title, video, controls, outline] = await Promise.all(
      ['h1', 'video', 'media-control-bar', '.outline'].map((each) => boxOf(page, each)),
    );
    for (const box of [title, video, controls, await boxOf(page, 'media-fullscreen-button')])
      expect(Math.min(box.left, box.top, width - box.right, height - box.bottom)).toBeGreaterThanOrEqual(0);
    // The video uses the room: it nearly fills the window one way or the other.
    expect(Math.max((video.width + (width > 900 ? outline.width : 0)) / width, video.height / height)).toBeGreaterThan(
      0.8,
    );
    if (width > 900) expect([outline.left >= video.right, outline.bottom <= height]).toEqual([true, true]);
    else expect(outline.top).toBeGreaterThanOrEqual(video.bottom);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect(await axeViolations(page)).toEqual([]);
  },
);

test.each(windows)("a batch's index fits %ix%i", async (width, height, colorScheme) => {
  const page = await open(`${server.url}all/`, { viewport: { width, height }, colorScheme });
  expect((await boxOf(page, '.poster >> nth=0')).bottom).toBeLessThan(height);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  expect(await axeViolations(page)).toEqual([]);
});

test.each([1, 2])('a key or a click gives pixel for pixel, on a screen of scale %i', async (deviceScaleFactor) => {
  const page = await open(`${server.url}wide/`, { viewport: { width: 1366, height: 650 }, deviceScaleFactor });
  const fitted = await boxOf(page, 'video');
  await page.keyboard.press('z');
  expect(await boxOf(page, 'video')).toMatchObject({
    width: 1920 / deviceScaleFactor,
    height: 1080 / deviceScaleFactor,
  });
  await page.getByRole('button', { name: /pixel for pixel/ }).click();
  expect((await boxOf(page, 'video')).width).toBe(fitted.width);
});

test('a language can be chosen for the captions', async () => {
  const page = await open(`${server.url}wide/`);
  await page.getByRole('combobox').selectOption('Deutsch');
  const showing = ({ textTracks }) =>
    [...textTracks].filter(({ mode }) => mode === 'showing').map(({ cues }) => cues?.[0]?.text);
  await expect.poll(() => page.locator('video').evaluate(showing)).toEqual(['Hallo']);
});
