import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { probe, transcode, trim } from '../../pipeline/index.js';
import { at, write } from '../helpers/files.js';
import { beepTrack, count, ffmpeg, h264, numbered, passthrough, remux } from '../helpers/make.js';
import { expectBeeps, ffprobe, numberedFrames, numbers, showing } from '../helpers/read.js';

const retimed = (expression, codec = [...h264, '-bf', 0]) => [
  '-vf',
  `settb=1/1000,setpts='(${expression})/TB'`,
  ...passthrough,
  '-enc_time_base',
  '1:1000',
  ...codec,
];

/** Converts with web-mp4 and gives the output's path. */
async function converted(source, options = {}) {
  const output = `${source}.${Object.values(options).join('-')}.mp4`;
  await trim(source, { ...options, output });
  return output;
}

test.concurrent('a missing or wrong duration and a claimed 1,000 fps give way to the packets', async () => {
  const args = retimed('N/20+mod(N,3)*0.011', ['-c:v', 'libvpx', '-pix_fmt', 'yuv420p']);
  const whole = readFileSync(await numbered('browser.webm', { frames: 40, fps: 1000, args }));
  const duration = whole.indexOf(Buffer.from([0x44, 0x89, 0x88]));
  const variants = {
    missing: [0xec, 0x89],
    short: [0x44, 0x89, 0x88, 0x40, 0x59],
    long: [0x44, 0x89, 0x88, 0x41, 0x30],
  };
  for (const [name, bytes] of Object.entries(variants)) {
    const source = write(
      `${name}.webm`,
      Buffer.concat([whole.subarray(0, duration), Buffer.from(bytes), whole.subarray(duration + bytes.length)]),
    );
    const facts = await probe(source);
    expect(facts.duration).toBeCloseTo(2, 1);
    expect(facts.video.fps).toBeLessThanOrEqual(25);
    expect(facts.notes.join()).toMatch(/length/);
    expect((await numberedFrames(await converted(source))).map(({ number }) => number).slice(0, 40)).toEqual(
      count(0, 40),
    );
  }
});

test.concurrent('the rate stays at 60 or below unless a preset asks', async () => {
  const source = await numbered('fast.mp4', { frames: 48, fps: 120 });
  expect(await numbers(await converted(source), 60)).toEqual(count(0, 48, 2));
  await transcode(source, { preset: { extends: 'web-mp4', video: { fps: 120 } }, output: at('fast-kept.mp4') });
  expect(await numbers(at('fast-kept.mp4'), 120)).toEqual(count(0, 48));
});

test.concurrent('a cut inside a held frame shows that frame, in a file with one keyframe', async () => {
  const source = await numbered('held.mkv', { frames: 20, fps: 10, args: retimed('N/10+gte(N,10)*8') });
  const frames = await numberedFrames(await converted(source, { from: 4, to: 9.25 }));
  expect([0, 2.5, 4.9, 5, 5.2].map((time) => showing(frames, time).number)).toEqual([9, 9, 9, 10, 12]);
  expect(await numbers(await converted(source, { from: 3, to: 3.5, preset: 'editor-mp4' }), 10)).toEqual(
    Array(5).fill(9),
  );
});

test.concurrent('slides that change every few seconds are cut where asked', async () => {
  const source = await numbered('slides.mp4', { frames: 4, args: retimed('N*5') });
  expect((await ffprobe(await converted(source, { from: 6.2, to: 7.4 }))).duration).toBeCloseTo(1.2, 2);
});

test.concurrent('a still ending keeps its length, though old decoders give no frames for it', async () => {
  const args = ['-vf', 'tpad=stop=30:stop_mode=clone', '-c:v', 'qtrle', '-pix_fmt', 'rgb24', '-g', 1000];
  const source = await numbered('still-end.mov', { frames: 10, fps: 10, args });
  expect(await numbers(await converted(source), 10)).toEqual([...count(0, 10), ...Array(30).fill(9)]);
  expect(await numbers(await converted(source, { from: 3 }), 10)).toEqual(Array(10).fill(9));
});

test.concurrent('a last frame that the index holds for seconds is held', async () => {
  const bytes = readFileSync(await numbered('last.mp4', { frames: 10, fps: 10, args: retimed('N/10+eq(N,8)*0.02') }));
  // Make the last sample 3 s longer, in the sample table and in every duration that adds it up.
  const table = bytes.indexOf('stts');
  const scale = bytes.readUInt32BE(bytes.indexOf('mdhd') + 16);
  const last = table + 12 + 8 * (bytes.readUInt32BE(table + 8) - 1);
  const grow = (offset, by) => bytes.writeUInt32BE(bytes.readUInt32BE(offset) + by, offset);
  const samples = bytes.readUInt32BE(last);
  grow(last + 4, (3 * scale) / samples);
  grow(bytes.indexOf('mdhd') + 20, 3 * scale);
  for (const [box, offset] of [
    ['mvhd', 20],
    ['tkhd', 24],
    ['elst', 12],
  ])
    grow(bytes.indexOf(box) + offset, 3000);
  const source = write('last-held.mp4', bytes);
  expect((await ffprobe(await converted(source))).duration).toBeCloseTo((await ffprobe(source)).duration, 1);
});

test.concurrent('an edit list hides what it skips', async () => {
  const whole = await numbered('whole.mp4', { frames: 90, beeps: [0.5, 2] });
  await ffmpeg(['-ss', 1, '-i', whole, '-c', 'copy', at('edited.mp4')]);
  const output = await converted(at('edited.mp4'));
  expect(await numbers(output, 30)).toEqual(count(30, 90));
  await expectBeeps(output, [1]);
});

test.concurrent('timestamps that start late count from 0', async () => {
  const source = await remux('late.ts', await numbered('early.mp4', { beeps: [1.5] }), ['-output_ts_offset', 5000]);
  const output = await converted(source, { from: 1 });
  expect(await numbers(output, 30)).toEqual(count(30, 60));
  await expectBeeps(output, [0.5]);
});

test.concurrent('timestamps that start again, or are missing, are mended', async () => {
  const parts = [await numbered('one.ts', { frames: 30 }), await numbered('two.ts', { frames: 30, first: 30 })];
  const joined = write('restart.ts', Buffer.concat(parts.map((part) => readFileSync(part))));
  for (const source of [joined, await numbered('raw.h264'), await numbered('reordered.avi')]) {
    const frames = await numberedFrames(await converted(source));
    expect([...new Set(frames.map(({ number }) => number))]).toEqual(count(0, 60));
    expect(frames.at(-1).time).toBeCloseTo(2, 0.6);
  }
});

test.concurrent.each([
  ['picture', 0.5, 0, [...Array(15).fill(0), ...count(0, 60)], [1]],
  ['sound', 0, 0.5, [...count(0, 60), ...Array(15).fill(59)], [1.5]],
])('a %s that starts late stays in sync', async (name, pictureDelay, soundDelay, frames, beeps) => {
  await ffmpeg([...beepTrack(`${name}.raw`, 2, [1]), at(`${name}.wav`)]);
  const inputs = [
    '-itsoffset',
    pictureDelay,
    '-i',
    await numbered(`${name}.mp4`),
    '-itsoffset',
    soundDelay,
    '-i',
    at(`${name}.wav`),
  ];
  await ffmpeg([...inputs, '-c:v', 'copy', '-c:a', 'pcm_s16le', at(`${name}.mkv`)]);
  const output = await converted(at(`${name}.mkv`));
  expect(await numbers(output, 30)).toEqual(frames);
  await expectBeeps(output, beeps);
});

test.concurrent('short sound is padded, and long sound holds the last frame', async () => {
  const short = await ffprobe(await converted(await numbered('short-sound.mp4', { beeps: [0.2], soundSeconds: 0.5 })));
  expect(Number(short.audio.duration)).toBeCloseTo(2, 1);
  const long = await converted(await numbered('long-sound.mp4', { frames: 30, beeps: [2.5], soundSeconds: 3 }), {
    from: 2,
  });
  expect(new Set(await numbers(long, 30))).toEqual(new Set([29]));
  await expectBeeps(long, [0.5]);
});

test.concurrent('gaps in the sound, short and long, become silence', async () => {
  const args = [...h264, '-af', "aselect='not(between(t,0.5,0.56)+between(t,1.2,2.2))'", '-c:a', 'pcm_s16le'];
  await expectBeeps(
    await converted(await numbered('gaps.mkv', { frames: 90, beeps: [0.2, 1, 2.6], args })),
    [0.2, 1, 2.6],
  );
});

test.concurrent('a keyframe that the index wrongly promises does not shift the picture', async () => {
  const bytes = readFileSync(
    await numbered('index.mp4', { frames: 120, args: [...h264, '-g', 60, '-bf', 0, '-sc_threshold', 0] }),
  );
  bytes.writeUInt32BE(31, bytes.indexOf('stss') + 16);
  expect(await numbers(await converted(write('wrong-index.mp4', bytes), { from: 1.5, to: 2.5 }), 30)).toEqual(
    count(45, 75),
  );
});
