import { existsSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { at, screencast } from '../helpers/files.js';
import { count, generate, numbered } from '../helpers/make.js';
import { edited } from '../helpers/project.js';
import { decode, expectBeeps, ffprobe, numbers, showing } from '../helpers/read.js';

beforeAll(async () => {
  await numbered('take.mp4', { frames: 90, beeps: [0.5, 1.5, 2.5] });
  await generate('white.mp4', ['color=white:s=160x120:r=10:d=2', 'sine=d=2']);
});

async function run(line) {
  const { exitCode, stdout, stderr } = await screencast(line.split(' '));
  expect(exitCode, stderr).toBe(0);
  return stdout + stderr;
}

test.concurrent('a GIF of 800 pixels at 10 fps', async () => {
  await numbered('wide.mp4', { frames: 18, width: 960, height: 120 });
  await run('transcode wide.mp4 --width 800 --fps 10 -o demo.gif');
  expect((await ffprobe(at('demo.gif'))).video).toMatchObject({ width: 800, height: 100 });
  expect(await numbers(at('demo.gif'), 10)).toEqual(count(0, 18, 3));
});

test.concurrent('a size is a limit, so nothing is enlarged', async () => {
  await run('transcode take.mp4 --width 800 --height 32 -o low.mp4');
  expect((await ffprobe(at('low.mp4'))).video).toMatchObject({ width: 48, height: 32 });
  await run('transcode take.mp4 --width 800 -o same.mp4');
  expect((await ffprobe(at('same.mp4'))).video).toMatchObject({ width: 96, height: 64 });
});

test.concurrent('no sound, at twice the speed', async () => {
  await run('transcode take.mp4 --no-audio --speed 2 -o fast.mp4');
  expect((await ffprobe(at('fast.mp4'))).audio).toBeUndefined();
  expect(await numbers(at('fast.mp4'), 30)).toEqual(count(0, 90, 2));
});

test.concurrent.each(['trim', 'transcode'])('%s takes a start, a length, a cut and a mute', async (command) => {
  await run(`${command} take.mp4 --from 0.3 --duration 2.4 --cut 1-1.2 --mute 1.4-1.7 -o ${command}.mp4`);
  expect(await numbers(at(`${command}.mp4`), 30)).toEqual([...count(9, 30), ...count(36, 81)]);
  await expectBeeps(at(`${command}.mp4`), [0.2, 2]);
});

test.concurrent('a box is hidden for a time, inside a crop, and a project spells it alike', async () => {
  await run('trim white.mp4 --crop 20,20,100x80 --redact 40,30,20x10@0.5-1 -o box.mp4');
  const { file } = await edited({
    file: 'white.mp4',
    duration: 2,
    crop: '20,20,100x80',
    redact: ['40,30,20x10@0.5-1'],
  });
  for (const output of [at('box.mp4'), file]) {
    const frames = await decode(output);
    expect(frames[0]).toMatchObject({ width: 100, height: 80 });
    const dark = (time) => count(0, 8000).filter((index) => showing(frames, time).pixels[index] < 128);
    const box = count(10, 20).flatMap((y) => count(20, 40).map((x) => 100 * y + x));
    expect([0.4, 0.5, 0.9, 1].map(dark)).toEqual([[], box, box, []]);
  }
});

test.concurrent('.mov says that it lowers the size and the rate, and editor-mov keeps them', async () => {
  await numbered('big.mkv', { frames: 12, fps: 60, width: 960, height: 540, beeps: [0] });
  expect(await run('trim big.mkv -o a.mov')).toMatch(/960x540 at 60 fps becomes 720x540 at 4 fps.*editor-mov/);
  expect(await run('trim big.mkv --preset classic-intermediate -o b.mov')).not.toMatch(/editor-mov/);
  await run('trim big.mkv --from 0.1 --preset editor-mov -o c.mov');
  expect(await ffprobe(at('c.mov'))).toMatchObject({
    video: { width: 960, r_frame_rate: '60/1' },
    audio: { codec_name: 'pcm_s16le' },
  });
  expect(await numbers(at('c.mov'), 60)).toEqual(count(6, 12));
});

test.concurrent('without -o, each run writes a new name beside the source and says which', async () => {
  await numbered('own/clip.mov', { frames: 6 });
  expect(await run('trim own/clip.mov --to 0.1')).toMatch(/Wrote own.clip-trimmed\.mp4/);
  expect(await run('trim own/clip.mov --from 0.1')).toMatch(/Wrote own.clip-trimmed-2\.mp4/);
  expect(await numbers(at('own/clip-trimmed.mp4'), 30)).toEqual([0, 1, 2]);
  expect(await numbers(at('own/clip-trimmed-2.mp4'), 30)).toEqual([3, 4, 5]);
});

test.concurrent.for([
  ['--width 0', /--width cannot be "0". Give a whole number/],
  ['--redact 96,10,40x10', /--redact.*96x64/],
  ['--crop 0,0,200x10', /--crop.*96x64/],
  ['--redact 1,2,3', /--redact.*X,Y,WxH/],
  ['--to 2 --duration 1', /--duration cannot go with --to.*Leave one/],
  ['--from 2 --duration 5', /--duration would reach 0:07.*shorter/],
  ['--no-audio --loudness -16', /--loudness cannot be set.*not both/],
  ['--burn-captions', /no captions.*--captions/],
  ['-ss 1', /-ss is a flag of ffmpeg.*use --from/],
  ['--captions a.srt --captions b.srt', /--captions.*only once/],
  ['-t 1', /use --duration/],
  ['-i take.mp4', /name the recording with no flag/],
  ['-r 10', /use --fps/],
  ['-an', /use --no-audio/],
  ['-crf 20', /use --quality/],
  ['-vf scale=2:2', /use --width/],
  ['-from 1', /two dashes: --from/],
  ['--widht 50', /--width/],
])('%s exits with 2, the cause and the fix', async ([flags, message], { expect }) => {
  const { exitCode, stderr } = await screencast(['trim', 'take.mp4', ...flags.split(' '), '-o', 'bad.mp4']);
  expect(stderr).toMatch(message);
  expect([exitCode, existsSync(at('bad.mp4'))]).toEqual([2, false]);
});

test.concurrent('a misspelt command gets the nearest one', async () => {
  expect(await screencast(['transcde', 'take.mp4'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/transcode\?/),
  });
});
