import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { at, until, write } from '../helpers/files.js';
import { count } from '../helpers/make.js';
import { edited } from '../helpers/project.js';
import { beepTimes, decode, ffprobe, samples } from '../helpers/read.js';
import { startStudio } from '../helpers/recording.js';
import { standIn } from '../helpers/stand-in.js';

let desktop;
let run;
let recording;
let whiteWindow;
let stop;

beforeAll(async () => {
  ({ desktop, run, recording, whiteWindow, stop } = await startStudio('1280x960'));
  // The length of this bar in a frame tells how wide the view is.
  whiteWindow(0, 0, 360, 20).show();
});
afterAll(() => stop?.());

const move = (x, y) => desktop.run('xdotool', ['mousemove', x, y]);
const viewWidth = ({ pixels, width }) =>
  (360 * width) / count(0, width).filter((x) => pixels[2 * width + x] > 128).length;

test('the classic take conforms, widens and returns, and has the pointer in every frame', async () => {
  await move(300, 300);
  const { child } = await recording(['-o', 'classic.mov', '--duration', '7', '--keep-raw']);
  for (const [wait, x, y] of [
    [1500, 700, 400],
    [300, 1000, 400],
    [1200, 1270, 950],
    [1200, 300, 300],
  ])
    await sleep(wait).then(() => move(x, y));
  expect((await child).stderr).toMatch('microphone has been silent');
  expect((await run(['check', 'classic.mov', '--preset', 'classic-capture', '--deep'])).exitCode).toBe(0);
  const frames = await decode(at('classic.mov'));
  const widths = frames.map(viewWidth);
  expect([frames.length, widths[0], widths.at(-1)]).toEqual([28, 720, 720]);
  expect(Math.max(...widths)).toBeGreaterThan(1265);
  const hasPointer = ({ pixels }) => pixels.subarray(30 * 720).some((value) => value > 100);
  expect(frames.filter((frame) => !hasPointer(frame))).toHaveLength(0);
  const fixed = await decode((await edited({ file: 'classic.raw.mkv', mouse: 'fixed' })).file);
  expect([fixed[0].width, Math.max(...fixed.map(viewWidth)), fixed.every(hasPointer)]).toEqual([720, 720, false]);
  expect(existsSync(at('classic.mov.recording'))).toBe(false);
});

test.each([
  [4, 0.25],
  [30, 0.1],
])('at %i fps, sound and picture agree within %d s', async (fps, tolerance) => {
  const flash = whiteWindow(100, 100, 100, 100);
  const speaker = desktop.start(
    'pacat',
    ['--raw', '--format=float32le', '--channels=1', '--rate=48000', '--latency-msec=10'],
    'pipe',
  );
  const beep = Buffer.from(
    Float32Array.from(count(0, 9600), (index) => (index < 4800 ? 0.5 * Math.sin(index / 7) : 0)).buffer,
  );
  const { child } = await recording(['-o', `sync-${fps}.mov`, '--fps', `${fps}`, '--mouse', 'fixed']);
  for (const _ of count(0, 4)) {
    await sleep(510);
    flash.show();
    speaker.stdin.write(beep);
    await sleep(400).then(flash.hide);
  }
  await sleep(500);
  child.stdin.write('q');
  expect((await child).stderr).not.toMatch('silent');
  speaker.kill();
  const frames = await decode(at(`sync-${fps}.mov`), 'crop=2:2:150:150');
  const flashes = frames.filter(({ pixels }, index) => pixels[0] > 128 && frames[index - 1].pixels[0] < 128);
  const offsets = (await beepTimes(at(`sync-${fps}.mov`))).map((time, index) => flashes[index].time - time);
  expect(offsets).toHaveLength(4);
  expect(Math.max(...offsets.map(Math.abs))).toBeLessThanOrEqual(tolerance);
});

test('a steady tone comes out without a gap, and Ctrl-C leaves a finished file', async () => {
  const tone = Buffer.from(Float32Array.from(count(0, 480_000), (index) => 0.5 * Math.sin(index / 20)).buffer);
  const speaker = desktop.start('pacat', [
    '--raw',
    '--format=float32le',
    '--channels=1',
    '--rate=48000',
    write('tone.raw', tone),
  ]);
  const { child } = await recording(['-o', 'tone.mov', '--preset', 'classic-intermediate']);
  await sleep(4000);
  child.kill('SIGINT');
  expect((await child).exitCode).toBe(0);
  speaker.kill();
  const sound = (await samples(at('tone.mov'))).subarray(24_000, 3.5 * 48_000);
  expect(
    sound.reduce((most, value, index) => Math.max(most, Math.abs(value - (sound[index - 1] ?? value))), 0),
  ).toBeCloseTo(0.025, 2);
});

test('a killed recording stops its ffmpeg, is announced, and is recovered with at most 2 s lost', async () => {
  const ffmpeg = standIn('watched');
  const { child, started } = await recording(['-o', 'killed.mov'], { FFMPEG_PATH: ffmpeg.path });
  expect((await run(['record', '--recover', '-o', 'killed.mov'])).stderr).toMatch('is being recorded now');
  await sleep(3000);
  child.kill('SIGKILL');
  const lived = (Date.now() - started) / 1000;
  await child;
  await until(() => ffmpeg.running(/x11grab/).length === 0, 10);
  const advice = 'screencast record --recover -o killed.mov';
  expect(await run(['record', '-o', 'killed.mov', '--force'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(advice),
  });
  expect(await run(['record', '-o', 'next.mp4', '--duration', '0.5', '--region', '100,0,321x200'])).toMatchObject({
    exitCode: 0,
    stderr: expect.stringContaining(advice),
  });
  expect((await run(advice.split(' ').slice(1))).exitCode).toBe(0);
  expect((await ffprobe(at('killed.mov'))).duration).toBeGreaterThan(lived - 2);
  expect((await run(['check', 'killed.mov', '--preset', 'classic-capture', '--deep'])).exitCode).toBe(0);
});

test('dropped frames are counted, and a capture that dies is finished as far as it came', async () => {
  const ffmpeg = standIn('paused');
  const { child } = await recording(['-o', 'rough.mp4', '--audio', 'none', '--fps', '10'], {
    FFMPEG_PATH: ffmpeg.path,
  });
  const [pid] = ffmpeg.running(/x11grab/);
  for (const signal of ['SIGSTOP', 'SIGCONT', 'SIGKILL']) await sleep(1000).then(() => process.kill(pid, signal));
  expect(await child).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/\b([7-9]|1\d) of \d+ frames were dropped.*ended early.*rough\.mp4/s),
  });
  expect((await ffprobe(at('rough.mp4'))).duration).toBeGreaterThan(2);
});

test.each([
  [['-o', 'mine.mov'], /exists.*--force/],
  [['-o', 'a.mov', '--region', '1000,0,720x540'], /off the screen of 1280x960/],
  [['-o', 'a.mov', '--audio', 'nothing'], /no sound device "nothing"/],
  [['-o', 'a.mov', '--recover', '--keep-raw'], /Give only -o/],
  [['-o', 'a.mov', '--preset', 'classic-flv'], /ends in \.mov/],
])('%j is refused before recording starts', async (args, message) => {
  write('mine.mov', 'precious');
  const { stderr, exitCode } = await run(['record', ...args]);
  expect([exitCode, stderr.includes('Recording.'), readFileSync(at('mine.mov'), 'utf8')]).toEqual([
    2,
    false,
    'precious',
  ]);
  expect(stderr).toMatch(message);
});

test('--frame outlines the region, and --list-devices and doctor find the desktop', async () => {
  for (const _ of [1, 2]) expect((await run(['record', '--frame', '--region', '200,0,400x300'])).exitCode).toBe(0);
  const { data, info } = await sharp(at('frame.png')).raw().toBuffer({ resolveWithObject: true });
  const colour = (x, y) =>
    [0, 1].map((channel) => Math.round(data[(y * info.width + x) * info.channels + channel] / 100));
  expect([info.width, colour(100, 10), colour(300, 10), colour(600, 150)]).toEqual([1280, [1, 1], [3, 3], [3, 1]]);
  for (const args of [['record', '--list-devices'], ['doctor']])
    expect((await run(args)).stdout).toMatch(/1280x960.*speaker\.monitor/s);
});
