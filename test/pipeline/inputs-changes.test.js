import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check } from '../../pipeline/index.js';
import { at, write } from '../helpers/files.js';
import { appended, beepTrack, count, ffmpeg, h264, numbered, remux } from '../helpers/make.js';
import { trimmed } from '../helpers/project.js';
import { beepTimes, expectBeeps, ffprobe, numberedFrames, numbers, peak, samples, showing } from '../helpers/read.js';

const vp8 = ['-c:v', 'libvpx', '-pix_fmt', 'yuv420p', '-c:a', 'libopus'];
const plain = [...h264, '-bf', 0];

/** Takes of a second each, with a beep in the middle, whose frame numbers run on. */
const takes = (name, each) =>
  Promise.all(
    each.map((options, index) =>
      numbered(`${index}-${name}`, { frames: 30, first: 30 * index, beeps: [0.5], ...options }),
    ),
  );

test.concurrent.each([
  ['finished WebMs', 'webm', [{ args: vp8 }, { args: vp8 }, { args: vp8 }]],
  [
    'live WebMs, mono and stereo',
    'live.webm',
    [{ args: [...vp8, '-live', 1] }, { args: [...vp8, '-live', 1, '-ac', 2] }],
  ],
  ['MP4s with B-frames', 'mp4', [{}, { args: [...h264, '-ar', 44100] }]],
  [
    'FLVs',
    'flv',
    [{ args: [...plain, '-c:a', 'pcm_s16le', '-ar', 44100] }, { args: [...plain, '-c:a', 'pcm_s16le', '-ar', 22050] }],
  ],
])('appended %s all play, in sync', async (_, extension, each) => {
  const source = appended(`appended.${extension}`, await takes(`take.${extension}`, each));
  const { file, notes } = await trimmed(source);
  expect(await numbers(file, 30)).toEqual(count(0, 30 * each.length));
  await expectBeeps(file, count(0.5, each.length));
  expect(notes).toMatch(`holds ${each.length} takes`);
  expect((await check(source, { deep: true })).conforms).toBe(false);
});

test.concurrent('a clock that starts again without a new header loses no frame', async () => {
  const [first, second] = (
    await takes('headless.webm', [{ args: [...vp8, '-live', 1] }, { args: [...vp8, '-live', 1] }])
  ).map((file) => readFileSync(file));
  const source = write('headless.webm', Buffer.concat([first, second.subarray(second.indexOf('1f43b675', 0, 'hex'))]));
  const { file } = await trimmed(source, { from: 0.4 });
  expect(await numbers(file, 30)).toEqual(count(12, 60));
  await expectBeeps(file, [0.1, 1.1]);
});

/** One transport stream whose format changes each second. */
async function changing(name, each) {
  const timed = each.map(({ args = [], ...rest }, index) => ({
    ...rest,
    args: [...plain, ...args, '-output_ts_offset', 10 + index],
  }));
  return appended(name, await takes(name, timed));
}

const level = async (file, from) => peak(await samples(file), from, from + 1);

test.concurrent.each([
  [
    'rate',
    [
      ['-ar', 22050],
      ['-ar', 48000],
      ['-ar', 32000],
    ],
  ],
  [
    'layout',
    [
      ['-ac', 1],
      ['-af', 'pan=stereo|c0=c0|c1=c0'],
      ['-ac', 1],
    ],
  ],
  [
    'rate of MP2',
    [
      ['-c:a', 'mp2', '-ar', 48000],
      ['-c:a', 'mp2', '-ar', 32000],
      ['-c:a', 'mp2', '-ar', 48000],
    ],
  ],
])("a change of the sound's %s keeps its length, place and level", async (name, formats) => {
  const source = await changing(
    `${name}.ts`,
    formats.map((args) => ({ args })),
  );
  for (const from of [0, 1.2]) {
    const { file } = await trimmed(source, { from });
    await expectBeeps(
      file,
      [0.5, 1.5, 2.5].filter((time) => time > from).map((time) => time - from),
      0.03,
    );
    expect((await samples(file)).length / 48000).toBeCloseTo(3 - from, 0.7);
    expect((await level(file, 0)) / (await level(file, 1))).toBeCloseTo(1, 0.5);
  }
});

test.concurrent('a change of channels inside an MP4 is found without a new header', async () => {
  const source = await remux('layout.mp4', await changing('inside.ts', [{ args: ['-ac', 1] }, { args: ['-ac', 2] }]));
  await expectBeeps((await trimmed(source)).file, [0.5, 1.5], 0.03);
});

const sized = (sizes) => sizes.map(([width, height]) => ({ width, height, beeps: undefined }));

test.concurrent.each([
  [
    'the largest of a ramp',
    [
      [48, 32],
      [48, 32],
      [96, 64],
      [192, 128],
    ],
    [192, 128],
  ],
  [
    'the one that holds longest',
    [
      [48, 96],
      [96, 64],
      [96, 64],
    ],
    [96, 64],
  ],
  [
    'not a brief larger one',
    [
      [96, 64],
      [192, 128],
      [96, 64],
      [96, 64],
    ],
    [96, 64],
  ],
])('of several sizes, %s is taken, and original does not copy', async (name, sizes, wanted) => {
  const source = await remux(`${name}.mkv`, await changing(`${name}.ts`, sized(sizes)));
  const { file } = await trimmed(source, { preset: 'original', from: 0.5 });
  expect([
    ...new Set(
      (await ffprobe(file, '-show_entries', 'frame=width,height')).frames.map(
        ({ width, height }) => `${width},${height}`,
      ),
    ),
  ]).toEqual([wanted.join()]);
  expect((await numbers(file, 30)).slice(15)).toEqual(count(30, 30 * sizes.length));
});

test.concurrent.each(['libvpx', 'libvpx-vp9'])(
  'a share that ramps up in %s fills the largest size throughout',
  async (codec) => {
    const parts = await takes(
      `${codec}.webm`,
      sized([
        [48, 32],
        [192, 128],
      ]).map((each) => ({ ...each, args: ['-c:v', codec, '-pix_fmt', 'yuv420p'] })),
    );
    const list = write(`${codec}.txt`, parts.map((file) => `file '${file}'\n`).join(''));
    await ffmpeg(['-f', 'concat', '-safe', 0, '-i', list, '-c', 'copy', at(`${codec}.webm`)]);
    const { file } = await trimmed(at(`${codec}.webm`));
    expect([(await ffprobe(file)).video.width, await numbers(file, 30)]).toEqual([192, count(0, 60)]);
  },
);

test.concurrent.each([
  ['mp4', 'original', 10],
  ['mkv', 'web-webm', 10],
  ['flv', 'classic-mp4', 4],
  ['ts', 'web-mp4', 10],
])('a %s whose picture starts 9 s late shows its first frame until then, in %s', async (extension, preset, fps) => {
  const video = await numbered(`late-${extension}.mp4`, { frames: 20, fps: 10, first: 7, args: plain });
  const inputs = ['-itsoffset', 9, '-i', video, ...beepTrack(`late-${extension}.raw`, 11, [7.5, 10.5])];
  await ffmpeg([...inputs, '-c:v', 'copy', '-c:a', 'aac', at(`late.${extension}`)]);
  const { file } = await trimmed(at(`late.${extension}`), { preset, from: 7 }, preset === 'web-webm' ? 'webm' : 'mp4');
  const frames = await numberedFrames(file, 96);
  expect([0, 1.9, 3.5].map((time) => showing(frames, frames[0].time + time).number)).toEqual([
    7,
    7,
    expect.closeTo(22, -Math.log10(30 / fps)),
  ]);
  const [first, second] = await beepTimes(file);
  expect([first, second - first]).toEqual([expect.closeTo(0.5, 0.6), expect.closeTo(3, 1.5)]);
});

test.concurrent('more samples than the timestamps have room for fail a deep check, and converting says so', async () => {
  const args = [...h264, '-af', 'asetpts=PTS*2/3'];
  const source = await numbered('overfull.mp4', { frames: 60, beeps: [1], soundSeconds: 3, args });
  expect((await check(source, { deep: true })).checks.filter(({ ok }) => !ok)).toMatchObject([{ property: 'sound 1' }]);
  expect((await trimmed(source)).notes).toMatch(/holds 3\.\d+ s of sound in 2\.\d+ s/);
});
