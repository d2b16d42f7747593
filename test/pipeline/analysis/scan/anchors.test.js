import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import { drawText } from '../../../../media/images/text.js';
import { scan } from '../../../../pipeline/index.js';
import { at, failure, write } from '../../../helpers/files.js';
import { edited } from '../../../helpers/project.js';
import { decode } from '../../../helpers/read.js';
import { drawnVideo, row } from '../../../helpers/secrets/drawn.js';
import { madeUp } from '../../../helpers/secrets/made-up.js';

const [width, height, fps] = [480, 240, 10];
const token = madeUp('anchors').formats.github()[1];
/** The page rests, scrolls until its first rows have left, and comes back. One step is exactly a row of the table. */
const scroll = [0, 0, 0, 0, 0, 5, 15, 45, 80, 125, 125, 125, 125, 125, 70, 33, 10, 10, 10, 10, 10, 10];
const red = '#ff0000';
let video;

/** The word to follow is drawn as the helper's secret, so its pixels in each frame are known. */
beforeAll(async () => {
  const lines = [
    ['Saved and Unsaved'],
    ['press', ['Save'], 'now'],
    ['Alice Edit'],
    ['Bruno Edit'],
    ['Carol Edit'],
    ['Initech pays'],
  ];
  const [key, ...rows] = await Promise.all([token, ...lines].map((each) => row(each)));
  video = await drawnVideo('page.mp4', { width, height, fps, frames: scroll.length }, (frame) =>
    [...rows, key].map((each, index) => [each, 20, 40 + 30 * index + (each === key ? 30 : 0) - scroll[frame]]),
  );
});

function boundsOf(offsets, stride = width) {
  const [xs, ys] = [offsets.map((each) => each % stride), offsets.map((each) => Math.floor(each / stride))];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  const size = { width: Math.max(...xs) + 1 - x, height: Math.max(...ys) + 1 - y };
  return offsets.length > 0 ? { ...size, x: x + size.width / 2, y: y + size.height / 2 } : undefined;
}

/** The middle and size of what is red in each frame. */
async function outlines(clip) {
  const { file } = await edited({ file: 'page.mp4', ...clip }, { style: { accent: red } });
  return (await decode(file, `fps=${fps}`, 'rgb24')).map(({ pixels, width: stride }) => {
    const offsets = [];
    for (let each = 0; each < pixels.length; each += 3)
      if (pixels[each] - pixels[each + 1] > 35) offsets.push(each / 3);
    return boundsOf(offsets, stride);
  });
}

test('an outline stays on its word as it scrolls, hides with it and comes back', async () => {
  const found = await outlines({ callouts: [{ outline: true, on: 'Save' }] });
  const verdicts = video.frames.map(({ secret }, frame) => {
    const [word, outline] = [boundsOf(secret), found[frame]];
    if (!word || word.height < 10) return outline ? 'left over' : 'hidden';
    if (!outline) return 'missing';
    return Math.hypot(word.x - outline.x, word.y - outline.y) <= 2 && outline.width < word.width + 30 ? 'on' : 'off';
  });
  expect(verdicts).toEqual(scroll.map((by) => (by >= 80 ? 'hidden' : 'on')));
});

test('several matches are an error that places them, and nth or within keeps to one row of a table', async () => {
  const { message } = await failure(edited({ file: 'page.mp4', callouts: [{ outline: true, on: 'Edit' }] }));
  expect(message).toMatch(
    /json:\d+: clips\[0\]\.callouts\[0\]\.on matches 3 times: 1 at \d+,10\d,.*2 at \d+,13\d,.*3 at \d+,16\d,/,
  );
  for (const choice of [{ nth: 3 }, { within: '0,158,200x26' }]) {
    const found = await outlines({ callouts: [{ outline: true, on: 'Edit', ...choice }] });
    expect(Math.max(...found.map(({ y }, frame) => Math.abs(y + scroll[frame] - 169)))).toBeLessThan(4);
  }
});

test('words that are not found are an error with the nearest ones, which are never hidden ones', async () => {
  const { message } = await failure(
    edited({
      file: 'page.mp4',
      redact: [{ text: 'Initech' }, '15,125,70x28@0-0.3'],
      callouts: ['Unsave', 'Initeck pay', 'Brunos', `${token.slice(0, 12)}`].map((on) => ({ outline: true, on })),
    }),
  );
  const nearest = message.split('\n').map((line) => line.split('nearest words on screen are ')[1]);
  expect(nearest).toHaveLength(4);
  expect(nearest[0]).toMatch(/^"Unsaved", /);
  expect(nearest.join()).not.toMatch(/nitech|Bruno|ghp/);
  const folder = path.join(process.env.SCREENCAST_CACHE_DIR, 'entries-v1');
  const entries = readdirSync(folder).filter((name) => name.endsWith('.json'));
  expect(entries.map((name) => readFileSync(path.join(folder, name), 'utf8')).join()).not.toMatch(
    /Unsaved|Initech|Carol/,
  );
});

test('words that show only in a cut are not found', async () => {
  const clip = { file: 'page.mp4', cut: ['0-0.9', '1.4-end'], callouts: [{ outline: true, on: 'Save' }] };
  expect((await failure(edited(clip))).message).toContain('is "Save", which was not found');
});

test('a zoom on words enlarges them, and keeps them in view as they scroll', async () => {
  const on = { on: 'Carol Edit', from: 0.1 };
  const found = await outlines({ zoom: [{ ...on, ease: 0.2 }], callouts: [{ outline: true, ...on }] });
  for (const outline of found.slice(4)) expect(outline.width).toBeGreaterThan(160);
  expect(Math.abs(found[12].y - height / 2)).toBeLessThan(height / 3);
});

test('white words on coloured buttons are found in an image', async () => {
  const style = { width: 200, height: 40, size: 16, colour: '#fff', align: 'left', weight: 'Regular' };
  const parts = await Promise.all(
    [
      ['Save', '#2563eb', 20],
      ['OK', '#16803d', 110],
    ].map(async ([words, background, left]) => [
      { input: { create: { width: 78, height: 36, channels: 3, background } }, left, top: 40 },
      { input: (await drawText(words, style)).input, left: left + 20, top: 52 },
    ]),
  );
  await sharp({ create: { width: 320, height: 120, channels: 3, background: '#fff' } })
    .composite(parts.flat())
    .toFile(at('form.png'));
  const outline = (
    await outlines({ file: undefined, image: 'form.png', duration: 0.5, callouts: [{ outline: true, on: 'OK' }] })
  )[2];
  expect(Math.hypot(outline.x - 141, outline.y - 58)).toBeLessThan(4);
});

test('a scan does not take a blur for a cover', async () => {
  const kinds = async (name, edit) =>
    (await scan(write(name, `clips: [{ file: page.mp4, ${edit} }]`))).findings.map(({ kind }) => kind);
  expect(await kinds('blurred.yaml', 'callouts: [{ blur: "0,0,480x240" }]')).toEqual(['github-token']);
  expect(await kinds('covered.yaml', 'redact: ["0,0,480x240"]')).toEqual([]);
});
