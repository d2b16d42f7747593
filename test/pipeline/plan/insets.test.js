import { beforeAll, expect, test } from 'vitest';
import { boxOf, lossless, near } from '../../helpers/drawn.js';
import { grey, middle, onGrid } from '../../helpers/effects.js';
import { count, painted } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';

const flat = (name, frames, level, size = { width: 160, height: 120 }) =>
  painted(name, { frames, ...size, args: [...lossless, '-g', 10] }, (pixels, index) => pixels.fill(level(index)));

beforeAll(async () => {
  await flat('light.mp4', 60, () => 220);
  await flat('dark.mp4', 60, () => 20);
  // Each frame's level tells its number.
  await flat('camera.mp4', 50, (index) => 5 * index, { width: 96, height: 64 });
});

test.each(['web-mp4', 'editor-mp4', 'original'])(
  'a transition fades one clip into the next, and shows no redacted pixel: %s',
  async (preset) => {
    const clips = [
      { file: 'light.mp4', cut: ['1.6-1.8'], redact: ['0,0,40x40@1.5-2'] },
      { file: 'dark.mp4', transition: 0.5 },
    ];
    const frames = await onGrid((await edited(clips, { preset })).file, 30);
    const levels = frames.map(middle);
    expect(
      near([levels.length, levels[0], levels[38], levels[46], levels[54], levels[98]], [99, 220, 220, 120, 20, 20], 4),
    ).toEqual([99, 220, 220, 120, 20, 20]);
    expect(count(41, 53).filter((index) => levels[index] > levels[index - 1] - 4)).toEqual([]);
    expect(count(45, 54).filter((index) => grey(frames[index], 20, 20) > 24)).toEqual([]);
  },
);

test('a webcam shows its frames in its corner, in step through an offset, a cut and a hold', async () => {
  const webcam = { file: 'camera.mp4', offset: 0.2, corner: 'top-left', size: 0.5 };
  const clip = { file: 'light.mp4', cut: ['0.8-1'], hold: [{ at: 1.5, duration: 0.2 }], webcam };
  const frames = await onGrid((await edited(clip, { preset: { extends: 'web-mp4', video: { quality: 1 } } })).file, 30);
  const shown = frames.map((frame) => Math.round(grey(frame, 34, 34) / 5));
  expect(shown.slice(0, 6)).toEqual(Array(6).fill(44));
  expect(shown.slice(13)).toEqual([
    ...count(7, 18),
    ...count(24, 39),
    ...Array(6).fill(39),
    ...count(39, 50),
    49,
    49,
    49,
    49,
  ]);
  expect(
    near(
      boxOf(frames[14], (at) => frames[14].pixels[at] < 60),
      [4, 4, 64, 64],
      1,
    ),
  ).toEqual([4, 4, 64, 64]);
  expect(grey(frames[14], 8, 8)).toBeGreaterThan(150);
});

test('a square webcam stays through a transition, and leaves when its file ends', async () => {
  await flat('long.mp4', 120, () => 220);
  const webcam = { file: 'dark.mp4', shape: 'square', size: 0.5 };
  const clips = [
    { file: 'light.mp4', webcam },
    { file: 'long.mp4', transition: 0.4, webcam },
  ];
  const frames = await onGrid((await edited(clips)).file, 30);
  const dark = count(0, frames.length).filter((index) => grey(frames[index], 101, 61) < 30);
  expect(near([dark.length, dark.at(-1)], [102, 101], 1)).toEqual([102, 101]);
  expect(near([grey(frames[108], 101, 61)], [220], 3)).toEqual([220]);
});
