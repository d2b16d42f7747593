import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { trim } from '../../../pipeline/index.js';
import { at, root, screencast, write } from '../../helpers/files.js';
import { painted } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';
import { decode } from '../../helpers/read.js';

const [width, height, fps] = [480, 270, 10];

function fill(pixels, x, y, across, down, value) {
  for (let row = y; row < y + down; row += 1) pixels.fill(value, row * width + x, row * width + x + across);
}

/** Throughout, a caret blinks and a clock ticks. The pointer crosses the screen in the first 2 s, and it scrolls from 9 s to 10 s. */
function desktop(pixels, frame) {
  pixels.fill(230);
  for (let line = 0; line < 5; line += 1)
    fill(pixels, 10, 70 + 30 * line - 2 * Math.min(10, Math.max(0, frame - 90)), 440, 3, 150);
  if (frame % 10 < 5) fill(pixels, 30, 20, 2, 14, 0);
  fill(pixels, 450, 4, 8, 10, (Math.floor(frame / 10) * 70) % 200);
  fill(pixels, 20 + 14 * Math.min(frame, 20), 110, 10, 16, 0);
}

beforeAll(async () => {
  const settings = { width, height, fps, frames: 140 };
  await painted('idle.mp4', settings, desktop);
  // Letters are typed at the bottom right from 4 s to 6 s.
  await painted('typed.mp4', settings, (pixels, frame) => {
    desktop(pixels, frame);
    for (let key = 0; key < 10 && frame >= 40 + 2 * key; key += 1) fill(pixels, 330 + 9 * key, 230, 6, 10, 20);
  });
});

async function zoomsOf(file, options = {}) {
  const { zoomed, notes } = await trim(at(file), { zoom: 'auto', dryRun: true, ...options });
  return Object.assign(zoomed[0].zoom, { notes });
}

const holds = (zoom, x, y) => x > zoom.x && x < zoom.x + zoom.width && y > zoom.y && y < zoom.y + zoom.height;

function track(...events) {
  const size = { width, height };
  const about = { version: 2, desktop: size, region: { x: 0, y: 0, ...size }, recorded: ['clicks', 'keys'] };
  const lines = events.map(([time, x, y]) =>
    y === undefined ? { typing: [time, x] } : { time, x, y, button: 'left' },
  );
  return { pointerTrack: write('track.jsonl', [about, ...lines].map((each) => JSON.stringify(each)).join('\n')) };
}

test('without a track it goes to typing, and not to a pointer, a caret, a clock or scrolling', async () => {
  const [zoom, ...others] = await zoomsOf('typed.mp4');
  expect([others, holds(zoom, 330, 230), holds(zoom, 420, 240), zoom.width]).toEqual([[], true, true, 300]);
  expect([zoom.from + zoom.ease <= 4, zoom.from > 2.5, zoom.to - zoom.ease > 6, zoom.to < 9]).not.toContain(false);
  const none = await zoomsOf('idle.mp4');
  expect([none.length, none.notes]).toEqual([0, [expect.stringContaining('so it does not zoom')]]);
  expect(await zoomsOf('typed.mp4', { crop: '0,0,300x200' })).toHaveLength(0);
  expect(await zoomsOf('typed.mp4', { cut: ['3.5-7'] })).toHaveLength(0);
});

test('near clicks share a view, the view pans to what follows soon, and goes out over a long pause', async () => {
  const zooms = await zoomsOf('typed.mp4', track([1.2, 40, 40], [2, 90, 60], [4, 6], [12.5, 400, 50]));
  const [clicks, typing, late] = zooms;
  expect([
    zooms.length,
    holds(clicks, 40, 40),
    holds(clicks, 90, 60),
    holds(typing, 400, 235),
    holds(late, 400, 50),
  ]).toEqual([3, true, true, true, true]);
  expect([clicks.to, clicks.from + clicks.ease < 1.2, typing.to < late.from - 1]).toEqual([typing.from, true, true]);
});

test('a click that opens a dialog leads on to the typing in it', async () => {
  const { zoomed } = await trim(`${root}examples/pointing/take.mp4`, {
    zoom: 'auto',
    dryRun: true,
    output: at('tour.mp4'),
  });
  const viewAt = (time) => zoomed[0].zoom.find(({ from, to }) => from < time && time < to);
  expect([holds(viewAt(3.3), 1180, 56), holds(viewAt(5.8), 460, 276)]).toEqual([true, true]);
});

test('clicks all over the screen in quick turns get no zoom, and moves keep their pace at another speed', async () => {
  const frantic = [2, 2.5, 3, 3.5, 4].map((time, index) => [time, index % 2 ? 450 : 30, index % 2 ? 250 : 30]);
  expect(await zoomsOf('idle.mp4', track(...frantic))).toHaveLength(0);
  expect([...(await zoomsOf('idle.mp4', { ...track([5, 40, 40]), speed: 2 }))]).toMatchObject([
    { from: 3.2, ease: 1.4 },
  ]);
});

test('the zooms of a dry run, pasted in place of auto, give the same video', async () => {
  const { stdout } = await screencast([
    'trim',
    'typed.mp4',
    '--zoom',
    'auto',
    '--cut',
    '3.3-3.6',
    '--to',
    '9',
    '--tighten',
    '--dry-run',
  ]);
  const pasted = parse(stdout.slice(stdout.indexOf('# In place of')));
  const built = async (edit) =>
    (await edited({ file: 'typed.mp4', cut: ['3.3-3.6'], to: 9, tighten: true, ...edit })).file;
  const [auto, own] = [await decode(await built({ zoom: 'auto' })), await decode(await built(pasted))];
  expect(own.map(({ pixels }, index) => pixels.equals(auto[index].pixels))).toEqual(auto.map(() => true));
  // Ten letters of 6 by 10 pixels, enlarged 1.6 times.
  const ink = auto.map(({ pixels }) => pixels.filter((value) => value < 60).length);
  expect(Math.max(...ink)).toBeGreaterThan(1400);
});
