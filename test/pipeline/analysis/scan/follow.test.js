import { expect, test } from 'vitest';
import { scan } from '../../../../pipeline/index.js';
import { h264, passthrough, remux } from '../../../helpers/make.js';
import { edited } from '../../../helpers/project.js';
import { drawnVideo, exposure, row } from '../../../helpers/secrets/drawn.js';
import { madeUp } from '../../../helpers/secrets/made-up.js';

const random = madeUp('follow');
const secret = (format) => random.formats[format]()[1];
const size = { width: 640, height: 200 };
const prose = () => Promise.all(Array.from({ length: 4 }, () => row(random.prose(7))));

async function expectCovered(video, options, mostHidden = 0.02) {
  const { file } = await edited({ file: video.file, redact: [{ find: 'secrets' }] }, options);
  const { leaks, hidden } = await exposure(file, video);
  expect(leaks).toEqual([]);
  expect(hidden).toBeLessThan(mostHidden);
}

test.each([
  ['4:2:0', size, h264],
  ['4:4:4 with odd sides', { width: 641, height: 201 }, ['-c:v', 'libx264', '-pix_fmt', 'yuv444p']],
  ['RGB', size, ['-c:v', 'qtrle', '-pix_fmt', 'rgb24']],
])('in %s, a key is covered as it scrolls in, out under a header, and half way back', async (name, sides, args) => {
  const [line, others] = [await row(['use', [secret('github')]]), await prose()];
  const y = (frame) => Math.max(210 - 7 * frame, Math.min(-110 + 3 * frame, 21));
  const video = await drawnVideo(
    `${name.slice(0, 3).replaceAll(':', '')}.mov`,
    { ...sides, frames: 45, top: 30, args },
    (frame) => [
      [line, 21, y(frame)],
      ...others.map((other, index) => [other, 21, y(frame) + 34 * [-2, -1, 1, 2][index]]),
    ],
  );
  await expectCovered(video);
  await expectCovered(video, { file: 'copy.mov', preset: 'original' });
});

test('a key is covered from its first typed letter, also after a long wait, and is one finding', async () => {
  const [line, [other]] = [await row(['export', [secret('stripe')]]), await prose()];
  const shown = (frame) => line[0].width + (frame < 40 ? Math.min(25, 6 * frame) : 25 + 12 * (frame - 40));
  const video = await drawnVideo('typed.mp4', { ...size, frames: 80, fps: 10 }, (frame) => [
    [other, 20, 40],
    [line, 20, 80, { shown: shown(frame) }],
  ]);
  await expectCovered(video);
  expect((await scan(video.file)).findings).toMatchObject([{ kind: 'stripe-key', to: 8 }]);
});

test('a key is covered while it fades in, is zoomed into, and slides out sideways', async () => {
  const [line, [other]] = [await row(['use', [secret('gitlab')]]), await prose()];
  const video = await drawnVideo('moving.mp4', { ...size, frames: 70 }, (frame) => {
    const options = { strength: Math.min(1, frame / 6), scale: 1.035 ** Math.max(0, Math.min(14, frame - 15)) };
    const x = 20 - 22 * Math.max(0, frame - 38);
    return [
      [other, x, 20, options],
      [line, x, 20 + 50 * options.scale, options],
    ];
  });
  // In a zoom the box is wider, and takes some of the word before the key.
  await expectCovered(video, {}, 0.08);
});

test('a key that shows for one frame of a recording with an uneven rate is covered', async () => {
  const [line, [other]] = [await row(['use', [secret('npm')]]), await prose()];
  const args = ['-vf', "select='eq(n,0)+between(n,20,21)+eq(n,39)'", ...passthrough, ...h264];
  const video = await drawnVideo('flash.mkv', { ...size, frames: 40, args }, (frame) => [
    [other, 20, 20],
    ...(frame === 20 ? [[line, 20, 90]] : []),
  ]);
  const late = await remux('late.mkv', video.file, ['-output_ts_offset', 7]);
  expect((await scan(late)).findings).toMatchObject([
    { from: expect.closeTo(20 / 30, 2), to: expect.closeTo(21 / 30, 2) },
  ]);
  await expectCovered({ ...video, file: late });
});

test('keys of one make that scroll through the same place stay separate findings', async () => {
  const lines = await Promise.all([0, 1, 2].map(() => row([[secret('github')]])));
  const video = await drawnVideo('list.mp4', { ...size, frames: 30 }, (frame) =>
    lines.map((line, index) => [line, 20, 90 + 28 * (index - Math.floor(frame / 10))]),
  );
  expect((await scan(video.file)).findings.map(({ kind }) => kind)).toEqual(Array(3).fill('github-token'));
});

test("a password's last letters stay covered when their line scrolls out and comes back", async () => {
  const line = await row(['password:', ['Qx7rT2vLp9Wz'], random.prose(14)]);
  const [others, left] = [await prose(), line[0].width + line[1].width - 34];
  const video = await drawnVideo('back.mp4', { ...size, frames: 60 }, (frame) => {
    const y = 90 + 20 * Math.max(0, Math.min(frame - 20, 15, 50 - frame));
    return [
      [line, 20 - Math.round(((left + 20) * Math.max(0, Math.min(12, frame - 4))) / 12), y],
      ...others.map((other, index) => [other, 20, y + 34 * [-2, -1, 1, 2][index]]),
    ];
  });
  await expectCovered(video, {}, 0.04);
});
