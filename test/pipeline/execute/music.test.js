import { beforeAll, expect, test } from 'vitest';
import { failure, write } from '../../helpers/files.js';
import { count, ffmpeg } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';
import { ffprobe, peak, samples } from '../../helpers/read.js';
import {
  during,
  noise,
  pcm,
  recorded,
  soundFile,
  steepest,
  sum,
  tone,
  toneLevel,
  typing,
  voice,
} from '../../helpers/sounds.js';

const record = (name, seconds, sound) => recorded(name, seconds, sound, { fps: 2 });
/** The music is one tone, which no voice here has. */
const musicIn = (sound, from, to = from + 0.2) => toneLevel(sound, 3000, from, to);

async function loudnessOf(file) {
  const { stderr } = await ffmpeg(['-v', 'info', '-i', file, '-vn', '-af', 'ebur128', '-f', 'null', '-']);
  return Number(/Summary:[\s\S]*?I: +(\S+)/.exec(Buffer.from(stderr))[1]);
}

beforeAll(async () => {
  const words = [
    [2, 3],
    [3.7, 4.5],
  ];
  const take = (level) =>
    sum(during(words, voice(level)), during([[5.5, 8]], typing(0.3)), noise(0.001), tone(120, 0.001));
  await Promise.all([
    record('talk.mov', 10, take(0.2)),
    record('quiet.mov', 10, take(0.01)),
    record('silent.mov', 8),
    soundFile('bed.wav', 12, tone(3000, 0.3)),
    soundFile('loop.mp3', 1.4, during([[0.1, 1.2]], tone(220, 0.3))),
  ]);
});

test.concurrent.each(['talk.mov', 'quiet.mov'])(
  'music gives way to the speech of %s, and not to its keys or noise',
  async (take) => {
    const sound = await samples(
      (await edited(take, { ...pcm, audio: { music: { file: 'bed.wav', volume: -12 } } })).file,
    );
    for (const time of [1.2, 5.3, 6.5, 7.5]) expect(musicIn(sound, time)).toBeCloseTo(-22.5, 0);
    // It is down before the first word, and stays down between words.
    const under = count(2, 4.3, 0.1).map((time) => musicIn(sound, time));
    expect(Math.max(...under)).toBeLessThan(-22.5 - 14.5);
    expect(Math.max(...under) - Math.min(...under)).toBeLessThan(0.5);
    expect(toneLevel(sound, 130, 2, 3) - under[0]).toBeGreaterThan(10);
    const moves = count(1.5, 5.3, 0.01).map((time) => musicIn(sound, time, time + 0.01));
    expect(moves.slice(0, 45).filter((level, at) => Math.abs(level - moves[at + 1]) > 3)).toEqual([]);
  },
);

test.concurrent('ducking follows cuts, mutes and holds', async () => {
  const clip = { file: 'talk.mov', cut: '0-1', mute: '3.5-4.6', hold: '3@2.5' };
  const sound = await samples(
    (await edited(clip, { ...pcm, audio: { music: { file: 'bed.wav', volume: -12 } } })).file,
  );
  expect([1.1, 3, 4.6, 6].map((time) => musicIn(sound, time) > -25)).toEqual([false, true, false, true]);
});

test.concurrent('music loops with no gap or click, and fades at both ends', async () => {
  const sound = await samples(
    (await edited('silent.mov', { ...pcm, audio: { music: { file: 'loop.mp3', volume: 0 } } })).file,
  );
  expect(sound).toHaveLength(8 * 48000);
  expect(Math.min(...count(1, 6.3, 0.01).map((time) => peak(sound, time, time + 0.02)))).toBeGreaterThan(0.2);
  expect(steepest(sound)).toBeLessThan(0.02);
  expect(Math.max(peak(sound, 0, 0.05), peak(sound, 7.95))).toBeLessThan(0.02);
});

test.concurrent('stills alone get music in stereo, and an output made from that gets it once', async () => {
  const outputs = [{ file: 'a.mp4' }, { file: 'b.mp4', source: 'a.mp4' }];
  const made = (
    await edited(
      { image: write('dot.svg', '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32"/>') },
      { outputs, audio: { music: 'bed.wav' } },
    )
  ).outputs.map(({ file }) => file);
  expect((await ffprobe(made[0])).audio).toMatchObject({ channels: 2, sample_rate: '48000' });
  for (const file of made) expect(Math.abs(musicIn(await samples(file), 1.2) + 20)).toBeLessThan(1);
});

test.concurrent.each([
  ['quiet.mov', 0],
  ['silent.mov', -30],
])('loudness is met with music, which stays under the speech: %s at %s dB', async (take, volume) => {
  const { file } = await edited(
    { file: take, to: 5.5 },
    { ...pcm, audio: { loudness: -18, music: { file: 'bed.wav', volume } } },
  );
  expect(Math.abs((await loudnessOf(file)) + 18)).toBeLessThan(1);
  if (take === 'silent.mov') return;
  const sound = await samples(file);
  expect(musicIn(sound, 1.2) - musicIn(sound, 2.5)).toBeGreaterThan(14);
  expect(toneLevel(sound, 130, 2, 3) - musicIn(sound, 2.5)).toBeGreaterThan(12);
});

test.concurrent('where music mostly plays alone, it is raised to the loudness and the speech is not crushed', async () => {
  const audio = { loudness: -18, music: 'bed.wav' };
  const { file, notes } = await edited({ file: 'talk.mov', to: 3, hold: '20@end' }, { ...pcm, audio });
  expect(Math.abs((await loudnessOf(file)) + 18)).toBeLessThan(1);
  expect(notes.join()).toMatch(/music plays alone for so long that it is raised by \d+ dB/);
  const sound = await samples(file);
  expect(peak(sound, 2, 3)).toBeLessThan(0.5);
  expect(toneLevel(sound, 130, 2, 3) - musicIn(sound, 2.5)).toBeGreaterThan(12);
});

test.concurrent.each([
  ['lost.mp3', /lost\.mp3/],
  ['text.mp3', /text\.mp3/],
  ['silent.mov', /has no sound/],
  ['hush.wav', /holds only silence/],
])('%s as music is an error with its line', async (music, wanted) => {
  if (music === 'text.mp3') write(music, 'Not music');
  if (music === 'hush.wav') await soundFile(music, 1, () => 0);
  const { message } = await failure(edited('talk.mov', { audio: { music } }));
  expect(message).toMatch(/json:\d+: audio\.music: /);
  expect(message).toMatch(wanted);
});
