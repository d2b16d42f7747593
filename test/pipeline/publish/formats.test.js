import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import { check, transcode, trim } from '../../../pipeline/index.js';
import { at, failure } from '../../helpers/files.js';
import { count, generate, h264, numbered } from '../../helpers/make.js';
import { colourAt, expectBeeps, ffprobe, numbers } from '../../helpers/read.js';

let source;
beforeAll(async () => {
  source = await numbered('take.mp4', { frames: 120, fps: 60, beeps: [1.5] });
});

test.concurrent('web-webm holds the edit as VP9 and Opus', async () => {
  await trim(source, { cut: ['0.5-1'], output: at('a.webm') });
  expect((await ffprobe(at('a.webm'))).streams.map(({ codec_name }) => codec_name)).toEqual(['vp9', 'opus']);
  expect(await numbers(at('a.webm'), 60)).toEqual([...count(0, 30), ...count(60, 120)]);
  await expectBeeps(at('a.webm'), [1]);
});

test.concurrent('an MP4 has its index before its data', async () => {
  await transcode(source, { output: at('early.mp4') });
  const bytes = readFileSync(at('early.mp4'));
  expect(bytes.indexOf('moov')).toBeLessThan(bytes.indexOf('mdat'));
});

test.concurrent.each([
  [4, 'null'],
  [30, "select='lt(n,5)+gt(n,1490)',fps=30"],
])('web-hls has segments of 6 s at %i fps, across cuts and chunks', async (fps, filter) => {
  const long = await numbered(`long${fps}.mp4`, {
    frames: 50 * fps,
    fps,
    beeps: [40],
    args: ['-vf', filter, ...h264, '-g', 5 * fps, '-ar', 8000],
  });
  const output = at(`stream ${fps}`, 'my #1.m3u8');
  await transcode(long, { output });
  await trim(long, { cut: ['3-4.5'], output });
  const master = readFileSync(output, 'utf8');
  expect(master).toMatch(/RESOLUTION=96x64,CODECS="avc1\.64\w{4},mp4a\.40\.2"/);
  const index = path.join(path.dirname(output), master.trim().split('\n').at(-1));
  const lengths = [...readFileSync(index, 'utf8').matchAll(/#EXTINF:([\d.]+)/g)].map(([, length]) => Number(length));
  expect(lengths.slice(0, -1)).toEqual(Array(8).fill(expect.closeTo(6, 1)));
  expect(readdirSync(path.dirname(output))).toHaveLength(2);
  expect((await check(output, { preset: 'web-hls' })).conforms).toBe(true);
  await expectBeeps(index, [38.5]);

  rmSync(path.join(path.dirname(index), '00003.m4s'));
  expect((await trim(long, { cut: ['3-4.5'], output })).outputs[0].status).toBe('written');
});

test.concurrent.each(['gif', 'webp'])('a %s keeps time, with no delay under 20 ms', async (kind) => {
  const output = at(`fast.${kind}`);
  await transcode(source, { preset: { extends: kind, video: { maxFps: null } }, output });
  const { delay, loop } = await sharp(output).metadata();
  expect(Math.min(...delay)).toBeGreaterThanOrEqual(20);
  expect(delay.reduce((sum, each) => sum + each) / 1000).toBeCloseTo(2, 1);
  expect(loop).toBe(0);
  expect((await transcode(source, { output })).outputs[0].fps).toBe(15);
  expect((await check(output, { preset: kind })).conforms).toBe(true);
});

test.concurrent.each(['gif', 'webp'])(
  'a %s has the true colours, and a still ending keeps its length',
  async (kind) => {
    const still = await generate(
      `${kind}.mov`,
      "color=0x3366cc:s=64x64:d=5:r=10,drawbox=0:0:16:16:white:fill:enable='gte(t,0.5)'",
      ['-c:v', 'png'],
    );
    await transcode(still, { output: at(`still.${kind}`) });
    const { delay } = await sharp(at(`still.${kind}`)).metadata();
    expect([delay[0], delay.reduce((sum, each) => sum + each)]).toEqual([500, 5000]);
    await sharp(at(`still.${kind}`)).toFile(at(`${kind}.png`));
    for (const [index, value] of (await colourAt(at(`${kind}.png`), 40, 40)).entries())
      expect(Math.abs(value - [0x33, 0x66, 0xcc][index])).toBeLessThan(5);
  },
);

test('a cap on the size is kept, frame rate goes first, and one out of reach names the smallest size', async () => {
  const busy = await generate(
    'busy.mp4',
    ['testsrc2=s=320x180:d=3:r=30,noise=alls=12:allf=t', 'anoisesrc=d=3'],
    [...h264, '-crf', 14],
  );
  const [{ bytes }] = (await transcode(busy, { output: at('free.mp4') })).outputs;
  const { outputs, notes } = await transcode(busy, { maxSize: Math.round(bytes * 0.8), output: at('capped.mp4') });
  expect(statSync(at('capped.mp4')).size).toBeLessThanOrEqual(bytes * 0.8);
  expect(outputs[0]).toMatchObject({ width: 320, fps: expect.toSatisfy((fps) => fps < 30) });
  expect(notes.join()).not.toMatch(/softer|Cuts/);
  const cut = await transcode(busy, { cut: ['1-1.1'], maxSize: Math.round(bytes * 0.7), output: at('cut.mp4') });
  expect(cut.notes.join()).toMatch(/Cuts fall on whole frames.*up to 0\.\d+ s later/);

  const error = await failure(transcode(busy, { maxSize: '2 kB', output: at('tiny.mp4') }));
  expect([error.code, existsSync(at('tiny.mp4'))]).toEqual(['too-large', false]);
  const [, smallest] = /can reach is ([\d.]+ MB)/.exec(error.message);
  await transcode(busy, { maxSize: smallest, output: at('tiny.mp4') });
  expect(statSync(at('tiny.mp4')).size).toBeLessThanOrEqual(Number.parseFloat(smallest) * 1e6);
});
