import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import { board, boxOf, near } from '../../helpers/drawn.js';
import { grey } from '../../helpers/effects.js';
import { at, failure } from '../../helpers/files.js';
import { edited } from '../../helpers/project.js';
import { colourAt, decode, ffprobe } from '../../helpers/read.js';

const preset = { extends: 'web-mp4', video: { quality: 1 } };

beforeAll(() => board('board.mp4', { frames: 15 }));

test('padding grows the frame, and the recording keeps its pixels', async () => {
  const style = { background: ['Red', '#00f'], padding: 32, radius: 12, shadow: false };
  const { file, notes } = await edited('board.mp4', { style, preset });
  const [[frame], [source]] = [await decode(file), await decode(at('board.mp4'))];
  expect([frame.width, frame.height]).toEqual([384, 304]);
  const differs = (_, x, y) => Math.abs(grey(frame, x + 32, y + 32) - grey(source, x, y)) > 2;
  const inCorner = (x, y) => Math.min(x, 319 - x) < 12 && Math.min(y, 239 - y) < 12;
  expect(boxOf(source, (at, x, y) => !inCorner(x, y) && differs(at, x, y))).toBeUndefined();
  expect([differs(0, 1, 1), differs(0, 318, 238), differs(0, 6, 6)]).toEqual([true, true, false]);
  const corners = [255, 0, 0, 0, 0, 255, 128, 0, 128];
  expect(near(await colourAt(file, 0, 0, 383, 303, 383, 0), corners, 5)).toEqual(corners);
  expect(notes.join()).not.toMatch(/padded|scaled/);
});

test('a shadow falls below the recording, on a background from an image', async () => {
  await sharp({ create: { width: 9, height: 9, channels: 3, background: '#c8c8c8' } }).toFile(at('paper.png'));
  const [frame] = await decode(
    (await edited('board.mp4', { style: { background: 'paper.png', padding: 32 }, preset })).file,
  );
  const [far, above, below] = [grey(frame, 1, 1), grey(frame, 190, 28), grey(frame, 190, 275)];
  expect(near([far], [200], 2)).toEqual([200]);
  expect(below).toBeLessThan(above - 20);
});

test('a preset of a fixed size keeps it, and an output made from it is not framed twice', async () => {
  await board('classic.mp4', { width: 720, height: 540, frames: 4, fps: 4 });
  const outputs = [
    { file: 'a.mov', preset: 'classic-intermediate' },
    { file: 'a.flv', preset: 'classic-flv', source: 'a.mov' },
  ];
  const result = await edited('classic.mp4', { style: { background: 'black', padding: 30, radius: 0 }, outputs });
  for (const { file } of result.outputs) {
    const [frame] = await decode(file);
    expect([frame.width, frame.height, ...boxOf(frame, (at) => frame.pixels[at] > 90)]).toEqual([
      720, 540, 40, 30, 680, 510,
    ]);
  }
  expect(result.notes.join()).toMatch(/scaled by 0.889 to fit 720x540 with the style's padding/);
});

test('an accent alone colours cards and callouts, and draws no frame', async () => {
  const style = { accent: '#00ff00' };
  const clips = [
    { card: 'Hi', duration: 0.1 },
    { file: 'board.mp4', callouts: [{ outline: '100,100,40x40' }] },
  ];
  const frames = await decode((await edited(clips, { style, preset })).file, 'null', 'rgb24');
  const green = ({ pixels, ...size }) => boxOf(size, (at) => pixels[3 * at + 1] > pixels[3 * at] + 110);
  expect(frames[0].width).toBe(320);
  expect(near([green(frames[0])[0] + green(frames[0])[2]], [320], 2)).toEqual([320]);
  expect(near(green(frames.at(-1)), [98, 98, 142, 142], 1)).toEqual([98, 98, 142, 142]);
});

test('a style is drawn with the preset original too', async () => {
  const { file, notes } = await edited('board.mp4', { style: true, preset: 'original' });
  expect((await ffprobe(file)).video.width).toBe(352);
  expect(notes.join()).toMatch(/encoded again, .* because the style/);
});

test.each([
  [{ background: ['#123456', 'bluish'] }, {}, /:\d+: style.background\[1\] cannot be "bluish"/],
  [{ background: 'absent.jpg' }, {}, /:\d+: style.background: .*absent.jpg/],
  [{ padding: 300 }, { preset: 'classic-mp4' }, /:\d+: style.padding is 300, which leaves no room/],
])('a bad style is an error with its line: %j', async (style, rest, message) => {
  expect((await failure(edited('board.mp4', { style, ...rest }))).message).toMatch(message);
});
