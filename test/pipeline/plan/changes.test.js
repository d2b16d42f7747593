import { expect, test } from 'vitest';
import { transcode } from '../../../pipeline/index.js';
import { at } from '../../helpers/files.js';
import { count, h264, painted } from '../../helpers/make.js';
import { decode, ffprobe, showing } from '../../helpers/read.js';

const [width, height] = [326, 182];

/** A light page with rows of small dark marks, which a lossy encoder finds as hard as text. */
function page(pixels) {
  pixels.fill(240);
  for (let y = 20; y < 120; y += 1) {
    for (let x = 20; x < 300; x += 1)
      if (y % 14 < 9 && x % 7 < 5 && Math.sin(x * x * 0.37 + y * y * 0.11 + x * y) > 0.3) pixels[y * width + x] = 30;
  }
}

function box(pixels, x, y, w, h, value) {
  for (const row of count(y, y + h)) pixels.fill(value, row * width + x, row * width + x + w);
}

async function converted(name, options, paint) {
  const source = await painted(name, { width, height, ...options }, (pixels, index) => {
    page(pixels);
    paint?.(pixels, index);
  });
  await transcode(source, { output: at(`out-${name}.mp4`) });
  return at(`out-${name}.mp4`);
}

const lossy = [...h264, '-crf', 18, '-g', 15];
const spots = [
  [0, 0],
  [0, 91],
  [324, 0],
  [324, 180],
  [0, 180],
  [7, 131],
  [163, 180],
  [323, 77],
  [155, 143],
];

test.concurrent.each([
  ['lossy.mp4', lossy, 60],
  ['lossless.mov', ['-c:v', 'qtrle', '-pix_fmt', 'rgb24'], 150],
])('in %s, a 2x2 change for a single frame survives anywhere, at its own time', async (name, args, shade) => {
  const frameOf = (index) => 5 + index * 5;
  const frames = await decode(
    await converted(name, { frames: 60, args }, (pixels, frame) => {
      for (const [index, [x, y]] of spots.entries()) if (frame === frameOf(index)) box(pixels, x, y, 2, 2, shade);
    }),
  );
  for (const [index, [x, y]] of spots.entries()) {
    const dark = (frame) => showing(frames, frame / 30).pixels[y * width + x] < (240 + shade) / 2 + 10;
    expect(
      [-1, 0, 1].map((step) => dark(frameOf(index) + step)),
      `at ${x},${y}`,
    ).toEqual([false, true, false]);
  }
  expect(frames.length).toBeLessThan(26);
});

test.concurrent('a faint hover highlight comes and goes on time', async () => {
  const frames = await decode(
    await converted(
      'hover.mp4',
      { frames: 45, args: lossy },
      (pixels, frame) => frame >= 10 && frame < 20 && box(pixels, 40, 140, 90, 20, 235),
    ),
  );
  const level = (frame) =>
    count(50, 120).reduce((sum, x) => sum + showing(frames, frame / 30).pixels[150 * width + x], 0) / 70;
  expect([9, 10, 19, 20].map((frame) => level(frame) < 237.5)).toEqual([false, true, true, false]);
});

test.concurrent('keyframe noise is no change; no frame is held over 2 s, keyframes are at most 30 s apart, and the end stays', async () => {
  const args = [...h264, '-crf', 23, '-g', 5];
  const output = await converted(
    'still.mp4',
    { frames: 330, fps: 5, args },
    (pixels, frame) => frame === 329 && box(pixels, 9, 150, 4, 4, 0),
  );
  const frames = await decode(output);
  const gaps = (list) => list.slice(1).map(({ time }, index) => time - list[index].time);
  expect(frames.length).toBeLessThan(48);
  expect(Math.max(...gaps(frames))).toBeLessThanOrEqual(2.001);
  expect(Math.max(...gaps([...frames.filter(({ key }) => key), frames.at(-1)]))).toBeLessThanOrEqual(30.001);
  expect(frames.at(-1).pixels[151 * width + 10]).toBeLessThan(60);
  expect((await ffprobe(output)).duration).toBeCloseTo(66, 2);
});

test.concurrent('a source with one keyframe still gets one every 30 s', async () => {
  const frames = await decode(
    await converted('single.mp4', { frames: 130, fps: 2, args: [...h264, '-qp', 0, '-g', 999] }),
  );
  expect(frames.filter(({ key }) => key).map(({ time }) => time)).toEqual([0, 30, 60]);
});
