import { beforeAll, expect, test } from 'vitest';
import { failure, write } from '../../helpers/files.js';
import { count, generate } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';
import { decode, showing } from '../../helpers/read.js';

const [width, height] = [320, 240];
beforeAll(() => generate('take.mp4', `color=black:s=${width}x${height}:r=10:d=6`));

let tracks = 0;
function track(events, about = {}) {
  const desktop = about.desktop ?? { width, height };
  const header = { version: 2, desktop, region: { x: 0, y: 0, ...desktop }, recorded: ['clicks', 'keys'], ...about };
  tracks += 1;
  return write(`${tracks}.jsonl`, [header, ...events].map((line) => JSON.stringify(line)).join('\n'));
}
const click = (time, x, y) => ({ time, x, y, button: 'left' });
const press = (time, ...keys) => ({ time, keys });

/** For each tenth of a second, the box round the green pixels, which are the accent's. */
async function accents(clip, output) {
  const { file, outputs } = await edited({ file: 'take.mp4', ...clip }, { style: { accent: '#00ff00' }, ...output });
  const frames = await decode(file, 'null', 'rgb24');
  return count(0, Math.round(10 * outputs[0].duration)).map((tick) => {
    const { pixels, width: across } = showing(frames, tick / 10);
    const found = [];
    for (let at = 0; at < pixels.length; at += 3) if (pixels[at + 1] - pixels[at] > 16) found.push(at / 3);
    if (found.length === 0) return undefined;
    const [xs, ys] = [found.map((at) => at % across), found.map((at) => Math.floor(at / across))];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    return { x: (left + right + 1) / 2, y: (top + bottom + 1) / 2, width: right - left, bottom };
  });
}
const shownAt = (boxes) => boxes.flatMap((box, tick) => (box ? tick : []));
const near = (x, y) => ({ x: expect.closeTo(x, -0.6), y: expect.closeTo(y, -0.6) });

test('a ripple starts at its click and lasts half a second, through a cut, speed, a crop and a zoom', async () => {
  const boxes = await accents(
    {
      clicks: true,
      pointerTrack: track([
        click(0.75, 100, 80),
        ...[click(1.02, 200, 80), click(1.95, 200, 80)],
        click(2.4, 141, 101),
        ...[click(3.7, 5, 5), click(3.7, 250, 180)],
        click(5.2, 120, 90),
      ]),
      cut: ['1-2'],
      speed: ['4@2-3.6'],
      crop: '40,30,240x180',
      redact: ['240,170,20x20'],
      zoom: [{ x: 80, y: 60, width: 120, height: 90, from: 4.2, to: 6, ease: 0.2 }],
    },
    { file: 'out.mov', preset: { container: 'mov', video: { codec: 'qtrle' }, audio: 'none' } },
  );
  // The first ends at the cut. The others are cut, outside the crop, or redacted.
  expect(shownAt(boxes)).toEqual([8, 9, ...count(11, 16), ...count(30, 35)]);
  expect([8, 9, 11, 15, 30, 34].map((tick) => boxes[tick])).toMatchObject([
    ...[near(60, 50), near(60, 50), near(101, 71), near(101, 71), near(81, 61), near(81, 61)],
  ]);
  expect(boxes[14].width).toBeGreaterThan(boxes[11].width + 10);
});

test('a ripple shows each time that a cut list plays its click, in any order', async () => {
  const pointerTrack = track([click(0.2, 100, 80), click(3.2, 200, 80)]);
  const boxes = await accents({ clicks: true, pointerTrack, cutList: write('order.csv', '3,4\n0,1\n3,4\n') });
  expect(shownAt(boxes)).toEqual([...count(2, 7), ...count(12, 17), ...count(22, 27)]);
  expect([2, 12, 22].map((tick) => boxes[tick])).toMatchObject([near(200, 80), near(100, 80), near(200, 80)]);
});

test('a ripple ends during a hold, and a later one comes after it', async () => {
  const pointerTrack = track([click(0.2, 100, 80), click(0.6, 200, 80)]);
  const boxes = await accents({ clicks: true, pointerTrack, to: 1.2, hold: [{ at: 0.3, duration: 1 }] });
  expect([2, 5, 8, 15, 16].map((tick) => boxes[tick])).toMatchObject([
    near(100, 80),
    near(100, 80),
    undefined,
    undefined,
    near(200, 80),
  ]);
});

test('key caps stand at the bottom centre, count repeats, and clear burnt captions', async () => {
  const captions = write('words.srt', '1\n00:00:04,500 --> 00:00:05,000\nWords');
  const pointerTrack = track([press(0.2, 'Ctrl', 'Z'), press(0.8, 'Ctrl', 'Z'), press(3, 'F1'), press(4, 'Enter')]);
  const outputs = [{ file: 'out.mp4', burnCaptions: true }];
  const boxes = await accents({ keys: true, pointerTrack, captions, cut: ['2.8-3.3'] }, { outputs });
  expect(shownAt(boxes)).toEqual([...count(2, 23), ...count(35, 50)]);
  const [once, twice, raised] = [6, 14, 42].map((tick) => boxes[tick]);
  expect([once.x, raised.x]).toEqual([expect.closeTo(160, -0.7), expect.closeTo(160, -0.7)]);
  // The count stands to the right of the same caps.
  expect([twice.width, twice.x < once.x - 10]).toEqual([expect.closeTo(once.width, -0.7), true]);
  expect([once.bottom > 0.85 * height, raised.bottom < 0.78 * height]).toEqual([true, true]);
});

test('a take from macOS has signs where others have words, and a key is never markup', async () => {
  const across = async (system, ...keys) =>
    (await accents({ keys: true, to: 0.6, pointerTrack: track([press(0, ...keys)], { system }) }))[3].width;
  const signs = await across('macos', 'Shift', 'Meta', '<');
  expect(signs).toBeCloseTo(await across('windows', 'A', 'B', '&'), -0.7);
  expect(signs).toBeLessThan((await across('windows', 'Shift', 'Meta', '<')) - 20);
});

test.each([
  [{ clicks: true }, /json:5: clips\[0\]\.clicks needs a pointer track, but there is none beside .*take.mp4/],
  [{ keys: true, pointerTrack: track([], { recorded: ['clicks'] }) }, /json:5: .*keys .* recorded without them/],
  [{ clicks: true, pointerTrack: track([], { version: 1, recorded: undefined }) }, /recorded without them/],
  [
    { clicks: true, pointerTrack: track([], { desktop: { width: 640, height: 480 } }) },
    /640x480, but .*take.mp4 is 320x240/,
  ],
  [
    { clicks: true, keys: true, pointerTrack: track([{ time: 1, keys: [] }]) },
    /^[^\n]*jsonl:2.*not a position or an event[^\n]*$/,
  ],
])('%j is refused', async (clip, message) => {
  expect((await failure(edited({ file: 'take.mp4', ...clip }))).message).toMatch(message);
});
