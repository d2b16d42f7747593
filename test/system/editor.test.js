import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import { build } from '../../pipeline/index.js';
import { axeViolations, numberAt, play, useChromium } from '../helpers/browser.js';
import { useEditor } from '../helpers/editor.js';
import { at, screencast, until, write } from '../helpers/files.js';
import { bits, count, generate, h264, numbered, passthrough, withMatrix } from '../helpers/make.js';
import { decode, numbers } from '../helpers/read.js';

const [browse, openEditor] = [useChromium(), useEditor()];
const viewport = { width: 1366, height: 650 };

async function opened(name, text, options = { viewport }) {
  const editor = await openEditor(`${name}.yaml`, text);
  return { editor, page: await browse(editor.url, options) };
}

async function press(page, ...keys) {
  for (const key of keys.flat()) await page.keyboard.press(key);
}

const times = (number, key) => Array(number).fill(key);
const saved = (editor, pattern) => expect.poll(editor.text).toMatch(pattern);
const button = (page, name) => page.getByRole('button', { name, exact: true });
const built = async (editor) => (await build(editor.file)).outputs[0].file;

/** The number on the frame that the paused player shows, read from a screenshot. */
async function numberOnScreen(page) {
  await page.locator('.picture.exact').waitFor({ state: 'attached' });
  const image = sharp(await page.locator('.viewport').screenshot());
  const { width } = await image.metadata();
  const row = await image.extract({ left: 0, top: 10, width, height: 1 }).greyscale().raw().toBuffer();
  return count(0, bits).reduce(
    (sum, bit) => sum + (row[Math.floor(((bit + 0.5) * width) / bits)] > 128 ? 1 << bit : 0),
    0,
  );
}

async function dragOver(page, selector, [x1, y1], [x2, y2]) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.mouse.move(x + x1 * width, y + y1 * height);
  await page.mouse.down();
  await page.mouse.move(x + x2 * width, y + y2 * height, { steps: 4 });
  await page.mouse.up();
}

beforeAll(async () => {
  await numbered('take.mp4', { frames: 180, beeps: [1] });
  write(
    'take.srt',
    [
      '00:00:00,000 --> 00:00:01,000\nOne',
      '00:00:01,000 --> 00:00:02,000\n<img src=x onerror=alert(1)>',
      '00:00:02,000 --> 00:00:03,000\nThree',
      '00:00:04,000 --> 00:00:05,000\nFour',
    ].join('\n\n'),
  );
});

const unevenly = [
  '-vf',
  "select='not(between(n,8,19))',settb=1/1000,setpts='PTS+9*mod(N,3)'",
  ...passthrough,
  '-enc_time_base',
  '1:1000',
  ...h264,
];

test.each([
  ['ntsc.mp4', { fps: '30000/1001' }, 30000 / 1001, 7, 31],
  ['variable.mkv', { args: unevenly }, 60, 20, 47],
  ['classic.mov', { fps: 4, frames: 20, args: ['-c:v', 'qtrle', '-pix_fmt', 'rgb24'] }, 4, 3, 9],
])('by keyboard alone, a range of %s is cut at the frames on screen', async (name, options, fps, from, to) => {
  await numbered(name, options);
  const { editor, page } = await opened(name, `clips:\n  - ${name}\n`);
  const whole = await numbers(await built(editor), fps);
  await press(page, times(from + 1, 'ArrowRight'), 'ArrowLeft', 'i');
  expect(await numberOnScreen(page)).toBe(whole[from]);
  const second = Math.round(fps);
  await press(
    page,
    'Shift+ArrowRight',
    times(Math.abs(to - from - second), to - from > second ? 'ArrowRight' : 'ArrowLeft'),
    'o',
  );
  expect(await numberOnScreen(page)).toBe(whole[to]);
  await press(page, 'Delete');
  await saved(editor, /cut:/);
  expect(await numbers(await built(editor), fps)).toEqual(whole.toSpliced(from, to - from));
  await press(page, 'Control+z');
  await saved(editor, new RegExp(`^clips:\\n  - ${name}\\n$`));
  await press(page, 'Control+Shift+z');
  await saved(editor, /cut:/);
  expect(page.faults).toEqual([]);
});

test.each([
  [1366, 650, 1],
  [1000, 900, 2],
])(
  'at %ix%i, a redaction that is drawn on a rotated source covers the same pixels',
  async (width, height, deviceScaleFactor) => {
    const flat = await generate('flat.mp4', 'color=white:s=160x96:r=10:d=1,drawbox=20:10:40:30:gray:fill');
    withMatrix('turned.mp4', flat, [0, 1, -1, 0]);
    const { editor, page } = await opened(`turned-${width}`, 'clips: [turned.mp4]\n', {
      viewport: { width, height },
      deviceScaleFactor,
    });
    // The grey patch is found on the screen, and the box is drawn around it.
    await page.locator('.picture.exact').waitFor({ state: 'attached' });
    const { data, info } = await sharp(await page.locator('.viewport').screenshot())
      .resize(96, 160, { fit: 'fill' })
      .greyscale()
      .raw()
      .toBuffer({ resolveWithObject: true });
    const inner = count(0, data.length).filter(
      (index) => index % 96 > 2 && index % 96 < 93 && index > 288 && index < data.length - 288,
    );
    const patch = inner.filter((index) => data[index] < 190);
    const corner = (index, more) => [((index % info.width) + more) / 96, (Math.floor(index / info.width) + more) / 160];
    await button(page, 'Redact').click();
    await dragOver(page, '.viewport', corner(patch.at(-1), 1), corner(patch[0], 0));
    await saved(editor, /redact/);
    for (const { pixels } of await decode(await built(editor))) {
      expect(count(0, pixels.length).filter((index) => pixels[index] < 60)).toEqual(
        count(20, 60).flatMap((y) => count(56, 86).map((x) => 96 * y + x)),
      );
    }
  },
);

test.each([
  ['take.mp4', /video\/\w+$/],
  ['proxy.mov', /-proxy$/],
])('playback of %s skips cuts, and shows speed, mutes and boxes at once', async (file, source) => {
  await numbered('proxy.mov', { frames: 180, beeps: [1], args: ['-c:v', 'qtrle', '-pix_fmt', 'rgb24'] });
  const clip = { file, cut: ['1-4'], speed: { from: 5, speed: 2 }, mute: '4-5', redact: '0,40,9x9@4-5' };
  const { editor, page } = await opened('play', JSON.stringify({ clips: [clip, { card: 'End', duration: 0.3 }] }));
  await until(async () => Object.values((await editor.state()).status.videos).some(({ url }) => url));
  await page.locator('.hint').waitFor({ state: 'detached' });
  await page.evaluate(() => {
    window.seen = [];
    const video = document.querySelector('video');
    setInterval(
      () =>
        video.paused ||
        window.seen.push([video.currentTime, video.playbackRate, video.muted, !!document.querySelector('.box.redact')]),
      30,
    );
  });
  await press(page, 'Space');
  await page.locator('.clips [aria-current=true]', { hasText: 'End' }).waitFor();
  await button(page, 'Play').waitFor();
  const seen = await page.evaluate(() => window.seen);
  const during = (from, to) => [
    ...new Set(seen.filter(([time]) => time > from && time < to).map(([, ...state]) => state.join())),
  ];
  expect([during(0, 0.9), during(1.3, 3.99), during(4.2, 4.9), during(5.3, 6)]).toEqual([
    ['1,false,false'],
    [],
    ['1,true,true'],
    ['2,false,false'],
  ]);
  expect(await page.locator('video').getAttribute('src')).toMatch(source);
});

test('by mouse, a range is cut, its edge is dragged, and it is restored', async () => {
  const text = 'clips:\n  - file: take.mp4\n';
  const { editor, page } = await opened('mouse', text);
  await dragOver(page, '.waveform', [0.165, 0.5], [0.33, 0.5]);
  await button(page, 'Cut').click();
  await saved(editor, /"0:01-0:02"/);
  await dragOver(page, '.region.cut', [1, 0.5], [2, 0.5]);
  await saved(editor, /"0:01-0:03"/);
  await page.getByLabel('From').fill('0.5');
  await press(page, 'Enter');
  await saved(editor, /"0:00.500-0:03"/);
  await button(page, 'Restore').click();
  await expect.poll(editor.text).toBe(text);
});

test('lines of the transcript are cut, chapters and cards are added, and Build links to the page', async () => {
  const { editor, page } = await opened(
    'words',
    'title: <b>T</b></script>\nclips:\n  - { file: take.mp4, captions: take.srt }\npublish:\n',
  );
  const lines = page.locator('.transcript button');
  await lines.nth(1).click();
  expect([
    await numberOnScreen(page),
    await page.locator('.transcript [aria-current=true] span').textContent(),
  ]).toEqual([30, '<img src=x onerror=alert(1)>']);
  await lines.nth(2).click({ modifiers: ['Shift'] });
  await press(page, 'Delete');
  await saved(editor, /cut: \["0:01-0:03"\]/);
  await lines.nth(3).click();
  await button(page, 'Add a chapter').click();
  await page.locator('.chapters input:focus').waitFor();
  await page.keyboard.type('Intro - is it?');
  await press(page, 'Enter');
  await saved(editor, /at: "0:04", title: "Intro - is it\?"/);
  await button(page, 'Add a card').click();
  await page.getByLabel('Seconds').fill('0.1');
  await button(page, 'Move the clip later').click();
  await saved(editor, /take\.mp4.*\n {2}- card: .*\n {4}duration: "?0\.1/);

  await button(page, 'Build').click();
  const link = page.getByRole('link', { name: 'The page' });
  const result = await browse(new URL(await link.getAttribute('href'), editor.url).href);
  expect(await play(result)).toMatchObject({ duration: expect.closeTo(4.1, 1) });
  expect([await numberAt(result, 1.01), await result.locator('.transcript li span').allTextContents()]).toEqual([
    90,
    ['One', 'Four'],
  ]);
  expect([await page.locator('h1').textContent(), page.faults, result.faults]).toEqual(['<b>T</b></script>', [], []]);
  expect(page.requests.filter((url) => !url.startsWith(editor.url) && !/^(blob|data):/.test(url))).toEqual([]);
});

test('a build can be cancelled, and then leaves no video', async () => {
  await generate('heavy.mp4', 'testsrc2=s=1280x720:d=8', ['-preset', 'ultrafast']);
  const { page } = await opened('cancel', 'clips: [heavy.mp4]\noutputs: [{ file: slow.webm, effort: small }]\n');
  await button(page, 'Build').click();
  await button(page, 'Cancel').click();
  await page.getByText('Build cancelled.').waitFor();
  expect(existsSync(at('dist/slow.webm'))).toBe(false);
});

test("a text editor's change shows, an error shows with its line, and no state has an axe violation", async () => {
  const { editor, page } = await opened('outside', 'clips: [take.mp4]\n');
  const text =
    'clips:\n  - file: take.mp4\n    captions: take.srt\n    chapter: One\n    cut: 1-2\n    zoom: 0,0,48x32@0-1\n';
  writeFileSync(editor.file, text);
  await button(page, 'Cut, 0:01 to 0:02').click();
  expect(await axeViolations(page)).toEqual([]);
  expect(
    await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
  ).toEqual([1366, 650]);
  await press(page, '?');
  await page.getByRole('dialog', { name: 'Keys' }).waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await press(page, 'Escape');
  writeFileSync(editor.file, `${text}    to: 9:00\n`);
  await page
    .getByRole('alert')
    .getByText(/outside\.yaml:7: /)
    .waitFor();
  expect(await axeViolations(page)).toEqual([]);
  writeFileSync(editor.file, text);
  await page.locator('.notice').waitFor({ state: 'detached' });
});

test('killing the server in mid-edit loses no saved change, and the page says so', async () => {
  const file = write('killed.yaml', 'clips:\n  - file: take.mp4\n');
  const server = screencast(['edit', file, '--no-open', '--json']);
  const page = await browse(JSON.parse(await once(server.stdout, 'data')).url);
  const edits = press(page, times(25, ['ArrowRight', 'i', 'ArrowRight', 'o', 'Delete']).flat());
  await page.locator('.region.cut').nth(2).waitFor();
  server.kill('SIGKILL');
  await edits;
  await page
    .getByRole('alert')
    .getByText(/Disconnected/)
    .waitFor();
  const cuts = (await build(file, { dryRun: true })).outputs[0].segments.length - 1;
  expect(cuts).toBeGreaterThanOrEqual(await page.locator('.region.cut').count());
});
