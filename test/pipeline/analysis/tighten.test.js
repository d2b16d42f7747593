import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { tighten } from '../../../pipeline/index.js';
import { parseRange } from '../../../pipeline/model/timeline/time.js';
import { at, screencast, write } from '../../helpers/files.js';
import { count, h264, painted } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';
import { beepTimes, decode } from '../../helpers/read.js';
import { standIn } from '../../helpers/stand-in.js';

const [width, height] = [320, 180];
const keys = [1, 1.3, 6, 7, 8, 9, 10, 11];
const words = [16, 16.6];

/** A terminal with a blinking cursor and a clock. Keys are typed, the pointer moves at 21 s, and a window opens at 26 s. */
function desktop(pixels, index) {
  const time = index / 10;
  const fill = (x, y, across, down, value) =>
    count(y, y + down).map((row) => pixels.fill(value, row * width + x, row * width + x + across));
  pixels.fill(30);
  const typed = keys.filter((key) => key <= time).length;
  for (const key of count(0, typed)) fill(12 + 8 * key, 32, 2, 2, 230);
  if (index % 12 < 6) fill(10 + 8 * typed, 20, 8, 14, 200);
  for (const bit of count(0, 4)) fill(300, 2 + 3 * bit, 7, 2, (Math.floor(time) >> bit) & 1 ? 220 : 30);
  fill(200 + Math.round(20 * Math.max(0, Math.min(1, time - 21))), 100, 5, 8, 255);
  if (time >= 26) fill(20, 120, 150, 50, 180);
}

function voice(level, noise) {
  const said = words.map((time) => `between(t,${time},${time + 0.3})`).join('+');
  return ['-f', 'lavfi', '-i', `aevalsrc='${level}*sin(2500*t)*(${said})+${noise}*(random(0)-0.5)':s=48000:d=32`];
}

const record = (name, sound) =>
  painted(name, { frames: 320, fps: 10, width, height, sound, args: [...h264, '-g', 20] }, desktop);
beforeAll(() =>
  Promise.all([
    record('clear.mp4', voice(0.5, 0)),
    record('quiet.mp4', voice(0.003, 0.0004)),
    record('noisy.mp4', voice(0.3, 0.04)),
    record('mute.mp4', []),
  ]),
);

test.each([
  ['clear.mp4', words],
  ['quiet.mp4', words],
  ['noisy.mp4', words],
  ['mute.mp4', []],
])('%s keeps every key, word and move, and little else', async (name, spoken) => {
  const { tightened } = await tighten(at(name), { output: at('unused.mp4'), dryRun: true });
  const cuts = tightened[0].ranges.map(parseRange);
  const isKept = (time) => !cuts.some(({ from, to }) => from <= time && time < to);
  const needed = [...keys, ...spoken, 21.1, 21.5, 22, 26, 27.7].flatMap((time) => [time - 0.2, time, time + 0.3]);
  expect(needed.filter((time) => !isKept(time))).toEqual([]);
  expect(
    [2.3, 5.3, 12, 15.3, 18, 20.3, 23, 25.3, 28.5, 31.9, ...(spoken.length > 0 ? [] : words)].filter(isKept),
  ).toEqual([]);
});

test('the output holds each state of the typing and each word, and the listed ranges paste into a project', async () => {
  const { outputs } = await tighten(at('clear.mp4'), { output: at('tight.mp4') });
  const typed = (await decode(at('tight.mp4'))).map(
    ({ pixels }) =>
      keys.filter((_, key) => pixels[32 * width + 12 + 8 * key] > 130 && pixels[25 * width + 12 + 8 * key] < 100)
        .length,
  );
  expect([...new Set(typed)]).toEqual(count(0, keys.length + 1));
  const [first, second] = await beepTimes(at('tight.mp4'));
  expect(second - first).toBeCloseTo(0.6, 2);
  for (const flags of [[], ['--speed', '8']]) {
    const { stdout } = await screencast(['tighten', 'clear.mp4', '-o', 'x.mp4', '--dry-run', ...flags]);
    const pasted = await edited({ file: 'clear.mp4', ...parse(stdout) }, {}, { dryRun: true });
    const direct = await edited(
      { file: 'clear.mp4', tighten: flags.length > 0 ? { speed: 8 } : true },
      {},
      { dryRun: true },
    );
    expect(pasted.outputs[0].segments).toEqual(direct.outputs[0].segments);
    expect(direct.outputs[0].duration > outputs[0].duration).toBe(flags.length > 0);
    expect(direct.outputs[0].duration).toBeLessThan(18);
  }
});

test('the analysis is cached, and a caption keeps its time', async () => {
  await tighten(at('clear.mp4'), { output: at('unused.mp4'), dryRun: true });
  const ffmpeg = standIn('watched');
  await screencast(['tighten', 'clear.mp4', '-o', 'x.mp4', '--dry-run', '--pause', '2'], {
    env: { FFMPEG_PATH: ffmpeg.path },
  });
  expect([ffmpeg.calls(/-encoders/).length, ffmpeg.calls(/clear\.mp4/)]).toEqual([1, []]);
  const captions = write('mute.srt', '00:00:29,000 --> 00:00:32,000\nRead me');
  expect(
    (await edited({ file: 'mute.mp4', tighten: true, captions }, {}, { dryRun: true })).outputs[0].segments.at(-1).to,
  ).toBe(32);
});

test('dim typing is activity, and what is cropped away or redacted is not', async () => {
  await painted('dim.mp4', { frames: 100, fps: 10, width, height }, (pixels, index) => {
    pixels.fill(32);
    for (const row of count(0, 60)) pixels.fill((index * 70) % 256, row * width, row * width + 60);
    for (const row of index >= 50 ? count(100, 108) : []) pixels[row * width + 200] = 52;
  });
  for (const hiding of [{ crop: '100,0,200x180' }, { redact: { x: 0, y: 0, width: 64, height: 64 } }]) {
    const { tightened } = await edited({ file: 'dim.mp4', tighten: true, ...hiding }, {}, { dryRun: true });
    expect(tightened[0].ranges).toEqual(['0:00.750-0:04.650', '0:05.600-end']);
  }
});

test('a running timecode is not activity', async () => {
  await painted('timecode.mp4', { frames: 150, fps: 10, width, height }, (pixels, index) => {
    for (const row of count(160, 172)) pixels.fill((index * 70) % 256, row * width + 290, row * width + 300);
  });
  expect((await tighten(at('timecode.mp4'), { output: at('timecode-out.mp4') })).outputs[0].duration).toBeLessThan(1);
});
