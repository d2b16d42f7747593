import { appendFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { frame } from '../../../pipeline/index.js';
import { at, failure, write } from '../../helpers/files.js';
import { bits, count, ffmpeg, generate, h264, numbered, passthrough, withMatrix } from '../../helpers/make.js';
import { trimmed } from '../../helpers/project.js';
import { numberedFrames } from '../../helpers/read.js';

async function numberIn(file, region) {
  const image = region ? sharp(file).extract(region) : sharp(file);
  const row = await image
    .resize(bits * 4, 1, { fit: 'fill' })
    .greyscale()
    .raw()
    .toBuffer();
  return count(0, bits).reduce((sum, bit) => sum + (row[bit * 4 + 2] > 128 ? 1 << bit : 0), 0);
}

test.each([
  ['a constant rate', { fps: '30000/1001' }, [15, 31]],
  ['4 fps', { fps: 4, frames: 12 }, [2, 5]],
  ['a variable rate', { args: ['-vf', "select='not(between(n,10,25))'", ...passthrough, ...h264] }, [9, 31]],
])('at %s, it is the frame that trim starts on', async (name, options, wanted) => {
  const source = await numbered(`${name}.mp4`, options);
  for (const [index, time] of [0.49, 1.01].entries()) {
    const { file } = await frame(source, { at: time });
    const [first] = await numberedFrames((await trimmed(source, { from: time })).file);
    expect([await numberIn(file), first.number]).toEqual([wanted[index], wanted[index]]);
  }
});

test('it is turned as a player turns it, and a grid keeps its size', async () => {
  const flat = await generate('flat.mp4', 'color=black:s=320x200:d=0.2,drawbox=0:0:40:40:white:fill');
  const source = withMatrix('turned.mp4', flat, [0, 1, -1, 0]);
  const pixel = async (file, left, top) => [
    ...(await sharp(file).extract({ left, top, width: 1, height: 1 }).raw().toBuffer()),
  ];
  const [plain, grid] = [await frame(source, { at: 0 }), await frame(source, { at: 0, grid: true })];
  for (const result of [plain, grid]) expect(result).toMatchObject({ width: 200, height: 320 });
  expect(await pixel(plain.file, 190, 10)).toEqual([255, 255, 255]);
  expect(await pixel(plain.file, 60, 190)).toEqual([0, 0, 0]);
  expect((await pixel(grid.file, 60, 190))[0]).toBeGreaterThan(150);
  expect(await pixel(grid.file, 62, 190)).toEqual([0, 0, 0]);
});

test.each([4, 250])('with a GOP of %i, a sheet shows the frame at each of its times', async (gop) => {
  const { file, times } = await frame(
    await numbered('long.mp4', { frames: 200, fps: 10, args: [...h264, '-g', gop] }),
    { sheet: true },
  );
  expect(times).toEqual(count(0, 20));
  const tile = (index) => ({
    left: 8 + (index % 4) * 104,
    top: 8 + Math.floor(index / 4) * 102,
    width: 96,
    height: 64,
  });
  expect(await Promise.all(times.map((_, index) => numberIn(file, tile(index))))).toEqual(count(0, 200, 10));
});

test("a time past the end, no time, and another's file are refused", async () => {
  const source = await numbered('short.mp4', { frames: 30 });
  expect((await failure(frame(source, { at: 1 }))).message).toMatch(/ends at 0:01/);
  expect((await failure(frame(source, {}))).message).toMatch(/Give a time/);
  expect((await failure(frame(source, { at: 0, output: write('mine.png', 'x') }))).code).toBe('output-refused');
  for (const time of [0, 0.5]) await frame(source, { at: time, output: at('again.png') });
  expect(await numberIn(at('again.png'))).toBe(15);
});

test.each(['png', 'jpg'])('a %s is one clean image to ffmpeg, and is ours until it is changed', async (extension) => {
  const [source, output] = [await numbered('few.mp4', { frames: 3 }), at(`still.${extension}`)];
  for (const time of [0, 0.05]) await frame(source, { at: time, output });
  expect((await ffmpeg(['-i', output, '-f', 'null', '-'])).stderr).toHaveLength(0);
  appendFileSync(output, '.');
  expect((await failure(frame(source, { at: 0, output }))).code).toBe('output-refused');
});
