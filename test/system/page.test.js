import { afterAll, beforeAll, expect, test } from 'vitest';
import { build, embed, preview, trim } from '../../pipeline/index.js';
import { axeViolations, numberAt, play, useChromium } from '../helpers/browser.js';
import { at, write } from '../helpers/files.js';
import { h264, numbered } from '../helpers/make.js';

const open = useChromium();
const title = '</title><img src=x onerror="document.title=1"> & "quotes"';
const files = { mp4: 'my #1 talk.mp4', webm: 'my #1 talk.webm', hls: 'my #1 talk.m3u8' };
let server;
let elsewhere;

function project(kind, name = title) {
  const clips = [{ file: 'take.mp4', cut: ['2-5'], captions: 'take.srt', chapters: 'take.txt' }];
  return build(
    write(`${kind}.json`, JSON.stringify({ title: name, clips, outputs: [{ file: files[kind] }], publish: {} })),
    { output: at('site', kind) },
  );
}

beforeAll(async () => {
  // The picture stands still from 12 s to 22 s.
  const args = ['-vf', "select='not(between(n,121,219))',fps=10", ...h264, '-g', 20];
  await numbered('take.mp4', { frames: 450, fps: 10, width: 480, height: 270, beeps: [1], args });
  write(
    'take.srt',
    '00:00:06,000 --> 00:00:07,000\nAfter the <b>cut</b>\n\n00:00:30,000 --> 00:00:32,000\n<script>Résumé',
  );
  write('take.txt', '0:00 One\n0:30 <i>Two</i>');
  for (const kind of Object.keys(files)) await project(kind);
  for (const folder of ['site', 'blog']) write(`${folder}/index.html`, '<link rel="icon" href="data:,">');
  elsewhere = await preview(at('blog'), { port: 0 });
  const busy = await numbered('busy.mp4', {
    frames: 300,
    width: 480,
    height: 270,
    beeps: [1],
    args: [...h264, '-g', 30],
  });
  await trim(busy, { preset: 'original', from: 0.5, cut: ['3.5-5.2'], output: at('site/original.mp4') });
  server = await preview(at('site'), { port: 0 });
});
afterAll(() => Promise.all([server.close(), elsewhere.close()]));

/** Opens an otherwise empty page that holds a snippet. */
async function pasted(snippet, host = server) {
  const page = await open(host.url);
  await page.setContent(snippet);
  return page;
}

test.each(Object.keys(files))(
  '%s plays and seeks to the right frame, asking no third party for anything',
  async (kind) => {
    const page = await open(`${server.url}${kind}/`);
    expect(await play(page)).toMatchObject({ width: 480, height: 270, duration: expect.closeTo(42, 0) });
    const seen = [];
    for (const time of [30.05, 1.55, 2.05, 15.55, 19.05, 41.85]) seen.push(await numberAt(page, time));
    expect(seen).toEqual([330, 15, 50, 120, 220, 448]);
    expect(await page.title()).toBe(title);
    expect(page.requests.filter((url) => !url.startsWith(server.url) && !/^(blob|data):/.test(url))).toEqual([]);
    expect(page.faults).toEqual([]);
    if (kind === 'hls') expect(await page.locator('video').evaluate((video) => video.currentSrc)).toMatch(/^blob:/);
  },
);

test('a copied cut plays and seeks, in its edges and between them', async () => {
  const page = await pasted('<video src="original.mp4"></video>');
  await play(page);
  const seen = [];
  for (const time of [6.01, 0.21, 1.51, 2.91, 3.21]) seen.push(await numberAt(page, time));
  expect(seen).toEqual([246, 21, 60, 102, 162]);
  await page
    .locator('video')
    .evaluate(
      (video) =>
        new Promise((onended, onerror) =>
          Object.assign(video, { onended, onerror, currentTime: 0, playbackRate: 4 }).play(),
        ),
    );
  expect(page.faults).toEqual([]);
});

const currentTime = (page) => page.locator('video').evaluate((video) => video.currentTime);

test('captions show at the right time after a cut, and the transcript follows and is searched', async () => {
  const page = await open(`${server.url}mp4/`);
  const showing = async (time) => {
    await numberAt(page, time);
    return page
      .locator('video')
      .evaluate(({ textTracks: [track] }) => [
        track.mode,
        ...[...track.activeCues].map((cue) => cue.getCueAsHTML().textContent),
      ]);
  };
  await play(page);
  expect([await showing(2.9), await showing(4.1), await showing(3.5)]).toEqual([
    ['showing'],
    ['showing'],
    ['showing', 'After the cut'],
  ]);
  expect(await page.locator('.transcript [aria-current] span').textContent()).toBe('After the cut');
  await page.getByRole('searchbox').fill('resume');
  expect(await page.locator('.transcript li:visible span').allTextContents()).toEqual(['<script>Résumé']);
});

test('a chapter click, a #t= link, the keyboard and the speed button all work', async () => {
  const page = await open(`${server.url}mp4/#t=0:10`);
  await expect.poll(() => currentTime(page)).toBe(10);
  await page.locator('media-controller').press('ArrowRight');
  await expect.poll(() => currentTime(page)).toBe(20);
  await page.locator('media-playback-rate-button').click();
  expect(await page.locator('video').evaluate((video) => video.playbackRate)).toBe(1.25);
  await page.locator('media-time-range').hover();
  await expect
    .poll(() => page.locator('media-preview-thumbnail').getAttribute('mediapreviewimage'))
    .toMatch(/thumbnails\.jpg/);
  await page.getByRole('link', { name: '<i>Two</i>' }).click();
  expect(Math.floor(await currentTime(page))).toBe(27);
});

test.each(
  Object.keys(files).flatMap((kind) => [
    [kind, 'html5'],
    [kind, 'iframe'],
  ]),
)('the %s %s snippet plays with captions on another origin', async (kind, format) => {
  const { snippet } = await embed(at('site', kind, files[kind]), { format, baseUrl: `${server.url}${kind}` });
  // A script cannot fetch a stream from another origin unless its host allows that.
  const page = await pasted(snippet, kind === 'hls' && format === 'html5' ? server : elsewhere);
  const holder = format === 'iframe' ? page.frameLocator('iframe') : page;
  expect(await play(holder)).toMatchObject({ width: 480 });
  const firstCue = ({ textTracks: [track] }) => [track.mode, track.cues[0]?.startTime];
  await expect.poll(() => holder.locator('video').evaluate(firstCue)).toEqual(['showing', 3]);
  expect(page.faults).toEqual([]);
});

test('a stream that is started before its script has arrived goes on playing', async () => {
  const page = await open(server.url);
  const held = new Promise((resolve) => page.route('**/hls.js', resolve));
  await page.goto(`${server.url}hls/embed.html`, { waitUntil: 'commit' });
  await page.locator('video').evaluate((video) => void video.play().catch(String));
  await (await held).continue();
  const state = (video) => [video.currentSrc.slice(0, 5), video.paused, video.currentTime > 0.5];
  await expect.poll(() => page.locator('video').evaluate(state)).toEqual(['blob:', false, true]);
});

test("the Share panel copies a snippet with the page's own address", async () => {
  const page = await open(`${server.url}mp4/`, { permissions: ['clipboard-read', 'clipboard-write'] });
  await page.getByText('Share').click();
  await page.getByRole('button', { name: 'Copy HTML' }).click();
  const { snippet } = await embed(at('site/mp4', files.mp4), { baseUrl: `${server.url}mp4/` });
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(snippet);
});

test.each([
  ['index.html', 'light', 1280],
  ['index.html', 'dark', 375],
  ['embed.html', 'light', 480],
])('%s, %s and %i wide, has no axe violation, layout shift or sideways scroll', async (name, colorScheme, width) => {
  const page = await open(`${server.url}mp4/${name}`, { colorScheme, viewport: { width, height: 800 } });
  const shifts = () =>
    new Promise((resolve) => {
      new PerformanceObserver((list) => resolve(list.getEntries().reduce((sum, { value }) => sum + value, 0))).observe({
        type: 'layout-shift',
        buffered: true,
      });
      setTimeout(resolve, 700, 0);
    });
  expect(await page.evaluate(shifts)).toBeLessThan(0.002);
  await page.evaluate(() => document.querySelector('details')?.setAttribute('open', ''));
  expect(await axeViolations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  expect((await page.locator('video').boundingBox()).width).toBe(Math.min(480, width));
});

test("without scripts, the video keeps the browser's own controls at its own size", async () => {
  const page = await open(`${server.url}mp4/`, { javaScriptEnabled: false });
  expect(await page.locator('video').getAttribute('controls')).toBe('');
  expect(await page.locator('video').boundingBox()).toMatchObject({ width: 480, height: 270 });
});

test('the preview reloads after a rebuild', async () => {
  const page = await open(`${server.url}webm/`);
  await project('webm', 'A new title');
  await expect.poll(() => page.title().catch(String)).toBe('A new title');
});
