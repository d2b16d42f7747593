import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readTrack } from '../../pipeline/input/index.js';
import { at, write } from '../helpers/files.js';
import { count } from '../helpers/make.js';
import { edited } from '../helpers/project.js';
import { decode } from '../helpers/read.js';
import { startStudio } from '../helpers/recording.js';

let studio;
beforeAll(async () => {
  studio = await startStudio('480x360');
});
afterAll(() => studio?.stop());

const xdotool = (...args) => studio.desktop.run('xdotool', args);
const record = (name, ...args) => studio.recording(['-o', name, '--audio', 'none', '--clicks', ...args]);

async function stop(child) {
  await sleep(200);
  child.stdin.write('q');
  expect((await child).exitCode).toBe(0);
}

test('clicks land within a frame of when the video shows them, in the pixels of each video', async () => {
  const fps = 30;
  const flash = studio.whiteWindow(100, 60, 20, 20);
  studio.onButton(flash.show, flash.hide);
  const { child } = await record('clicks.mp4', '--region', '100,60,320x240', '--width', '160', '--keep-raw');
  const buttons = [1, 3, 2, 1, 1, 1];
  for (const [index, button] of buttons.entries())
    await xdotool(
      ...`mousemove ${200 + 20 * index} 160 mousedown ${button} sleep 0.1 mouseup ${button} sleep 0.107`.split(' '),
    );
  // Keys were not asked for, and the last click is outside the region.
  await xdotool(...'key ctrl+s sleep 0.1 mousemove 20 300 click 1'.split(' '));
  await stop(child);

  const [made, raw] = await Promise.all(['clicks', 'clicks.raw'].map((name) => readTrack(at(`${name}.pointer.jsonl`))));
  expect(raw.clicks.map(({ x, y }) => [x, y])).toEqual([
    ...count(0, 6).map((index) => [200 + 20 * index, 160]),
    [20, 300],
  ]);
  expect(made).toMatchObject({ desktop: { width: 160, height: 120 }, recorded: ['clicks'], keys: [], typing: [] });
  expect(made.clicks).toMatchObject(
    buttons.map((button, index) => ({ x: 50 + 10 * index, y: 50, button: ['left', 'middle', 'right'][button - 1] })),
  );
  const frames = await decode(at('clicks.mp4'), 'crop=2:2:4:4');
  const flashes = frames.filter(({ pixels }, index) => pixels[0] > 128 && frames[index - 1].pixels[0] < 128);
  // A press happened, on average, half a frame before the frame that first shows it.
  const offsets = made.clicks.map(({ time }, index) => time - (flashes[index].time - 0.5 / fps));
  console.log({ offsets: offsets.map((seconds) => Math.round(seconds * 1000)) });
  expect(Math.max(...offsets.map(Math.abs))).toBeLessThanOrEqual(1 / fps);
});

test('a typed password is nowhere in the track or the video, and shortcuts are in both', async () => {
  await studio.desktop.run('setxkbmap', ['de']);
  await xdotool('mousemove', 20, 20);
  const { child } = await record('keys.mp4', '--keys', '--fps', '10');
  await xdotool('type', '--delay', 20, ' hunTer2 @€{ß');
  await xdotool(...'key BackSpace Left Delete KP_7 KP_Add Caps_Lock x Caps_Lock sleep 0.3'.split(' '));
  await xdotool(...'key Return ctrl+shift+z keydown Down sleep 0.9 keyup Down key Down'.split(' '));
  await stop(child);
  await studio.desktop.run('setxkbmap', ['us']);

  const track = await readTrack(at('keys.pointer.jsonl'));
  expect(track.keys.map(({ keys }) => keys.join('+'))).toEqual(['Enter', 'Ctrl+Shift+Z', 'Down', 'Down']);
  const lines = readFileSync(at('keys.pointer.jsonl'), 'utf8').trim().split('\n').slice(1);
  expect(lines.filter((line) => !/^\[|"keys"/.test(line))).toEqual([expect.stringMatching(/^{"typing":\[[\d.,]+]}$/)]);
  const frames = await decode((await edited({ file: 'keys.mp4', keys: true })).file, 'crop=480:80:0:280');
  const drawn = frames.filter(({ pixels }) => pixels.some((value) => value > 40));
  expect(drawn[0].time).toBeGreaterThan(track.keys[0].time - 0.01);
  expect(drawn[0].time).toBeLessThan(track.keys[0].time + 0.11);
});

test('the clicks of a killed take are recovered, through a moving camera', async () => {
  const spot = studio.whiteWindow(360, 260, 60, 60);
  spot.show();
  await xdotool('mousemove', 20, 20);
  const { child } = await record('killed.mp4', '--region', '0,0,240x180', '--mouse', 'stretch', '--fps', '10');
  await xdotool(...'sleep 0.3 mousemove 390 290 sleep 0.3 click 1 sleep 1'.split(' '));
  child.kill('SIGKILL');
  await child;
  expect((await studio.run(['record', '--recover', '-o', 'killed.mp4'])).stdout).toMatch('killed.pointer.jsonl');
  const [{ time, x, y }] = (await readTrack(at('killed.pointer.jsonl'))).clicks;
  const { pixels, width } = (await decode(at('killed.mp4'))).findLast((frame) => frame.time <= time);
  // The view is about 1.75 times as wide as the video, so the spot reaches 17 pixels from the click.
  const white = (dx, dy) => pixels[(y + dy) * width + x + dx] > 128;
  expect([white(-14, 0), white(0, -14), white(-20, 0), white(0, -20)]).toEqual([true, true, false, false]);
});

test('a track that exists, or a server without RECORD, is refused before the take', async () => {
  write('mine.pointer.jsonl', 'precious');
  const args = ['record', '--audio', 'none', '--keys', '-o'];
  expect((await studio.run([...args, 'mine.mp4'])).stderr).toMatch(/mine.pointer.jsonl exists/);
  const server = studio.desktop.start('Xvfb', ['-displayfd', 1, '-extension', 'RECORD', '-nolisten', 'tcp']);
  const DISPLAY = `:${Number.parseInt(await new Promise((resolve) => server.stdout.once('data', resolve)), 10)}`;
  expect((await studio.run([...args, 'none.mp4'], { DISPLAY })).stderr).toMatch(/keys cannot be recorded.*RECORD/);
  expect(existsSync(at('none.mp4.recording'))).toBe(false);
});
