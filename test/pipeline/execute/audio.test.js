import { beforeAll, expect, test } from 'vitest';
import { at } from '../../helpers/files.js';
import { beepTrack, ffmpeg, generate, h264, numbered } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';
import { expectBeeps, peak, samples } from '../../helpers/read.js';

const withSound = (name, expression, seconds = 6) =>
  generate(
    name,
    [`color=s=32x32:r=10:d=${seconds}`, `aevalsrc='${expression}':s=48000:d=${seconds}`],
    [...h264, '-c:a', 'pcm_f32le'],
  );
const hiss = (level) => `${level}*(random(0)-0.5)`;
/** Syllables of a tone, with a click each second that the limiter has to catch. */
const talk = (level) => `${level}*(sin(1900*t)*max(0,sin(9*t))+4*lt(mod(t,1),0.0005))`;
const rms = (sound, from, to) =>
  10 *
  Math.log10(
    sound.subarray(from * 48000, to * 48000).reduce((sum, value) => sum + value ** 2, 0) / ((to - from) * 48000),
  );

async function metered(file, filter = 'anull') {
  const log = Buffer.from(
    (await ffmpeg(['-v', 'info', '-i', file, '-vn', '-af', `${filter},ebur128=peak=true`, '-f', 'null', '-'])).stderr,
  ).toString();
  return /Summary:.* I: +(\S+).*Peak: +(\S+)/s.exec(log).slice(1).map(Number);
}

beforeAll(async () => {
  await Promise.all([
    withSound('quiet.mkv', talk(0.01)),
    withSound('loud.mkv', talk(0.2)),
    withSound('room.mkv', hiss(0.004)),
    withSound('tone.mkv', '0.5*sin(2764.6*t)'),
  ]);
});

test.each(['a.mp4', 'a.flv', 'a.webm'])(
  'loudness is reached with peaks held down, and clips match: %s',
  async (name) => {
    const { file } = await edited(['quiet.mkv', 'loud.mkv'], { file: name, audio: { loudness: '-14 LUFS' } });
    const [[all, truePeak], [first], [second]] = await Promise.all(
      ['anull', 'atrim=0:6', 'atrim=6'].map((part) => metered(file, part)),
    );
    expect(Math.abs(all + 14)).toBeLessThanOrEqual(1);
    expect(truePeak).toBeLessThanOrEqual(-1);
    expect(Math.abs(first - second)).toBeLessThan(1);
  },
);

test('room noise is never amplified, alone or beside speech', async () => {
  const before = rms(await samples(at('room.mkv')), 1, 5);
  for (const clips of [['room.mkv'], ['room.mkv', 'quiet.mkv']]) {
    const { file } = await edited(clips, { file: 'a.mov', audio: { loudness: -16 } });
    expect(rms(await samples(file), 1, 5)).toBeLessThan(before + 0.5);
  }
});

test('noise reduction lowers the hiss, and leaves the voice its level and its place', async () => {
  await withSound('hissy.mkv', `${hiss(0.02)}+0.4*sin(3000*t)*between(t,1,2)`);
  const { file } = await edited('hissy.mkv', { audio: { denoise: true } });
  const [before, after] = await Promise.all([at('hissy.mkv'), file].map((each) => samples(each)));
  expect(rms(before, 3, 5) - rms(after, 3, 5)).toBeGreaterThan(9);
  expect(Math.abs(rms(before, 1.25, 1.75) - rms(after, 1.25, 1.75))).toBeLessThan(0.5);
  await expectBeeps(file, [1], 0.005);
});

test('a mute is silent throughout, a fade fades, and neither they nor a cut click', async () => {
  const preset = { extends: 'classic-intermediate', video: { fps: 10 }, audio: { sampleRate: 48000 } };
  const sound = await samples(
    (await edited({ file: 'tone.mkv', cut: ['1-2.1'], mute: ['3.1-4.1'], fadeOut: 1 }, { file: 'a.mov', preset })).file,
  );
  expect([peak(sound, 1.9, 1.99), peak(sound, 2, 3), peak(sound, 3.01, 3.1), peak(sound, 4.4, 4.41)]).toEqual(
    [0.5, 0, 0.5, 0.25].map((level) => expect.closeTo(level, 2)),
  );
  expect(sound.reduce((most, value, i) => Math.max(most, Math.abs(value - (sound[i - 1] ?? 0))), 0)).toBeLessThan(
    0.032,
  );
});

test.each([0.5, 1.5, 6])('speed %d keeps the pitch', async (speed) => {
  const sound = await samples((await edited({ file: 'tone.mkv', speed })).file);
  const part = sound.subarray(9600, 33600);
  expect(Math.abs(part.filter((value, i) => value > 0 && part[i - 1] <= 0).length - 220)).toBeLessThan(3);
  expect(sound.length / 48000).toBeCloseTo(6 / speed, 1);
});

test.each([
  ['mp3.mp4', h264],
  ['mp3.avi', ['-c:v', 'mpeg4', '-bf', 2]],
])('original keeps the sound of %s', async (name, codec) => {
  await numbered(name, { frames: 120, beeps: [1, 3], args: [...codec, '-c:a', 'libmp3lame', '-ar', 44100] });
  await expectBeeps((await edited(name, { preset: 'original' })).file, [1, 3], 0.03);
});

test.each([0.25, 0.5, 2, 4])('at speed %d, a sound stays where its picture is', async (speed) => {
  await withSound('word.mkv', '0.5*sin(2764.6*t)*between(t,2,4)');
  const heard = [...(await samples((await edited({ file: 'word.mkv', speed })).file)).entries()].filter(
    ([, value]) => value > 0.3,
  );
  expect(Math.abs((heard[0][0] + heard.at(-1)[0]) / 2 / 48000 - 3 / speed)).toBeLessThan(0.02);
});

test.each(['wav', 'mp3', 'm4a'])('narration from %s replaces the sound, in the time of the source', async (kind) => {
  await ffmpeg([...beepTrack('voice.raw', 5, [0.5, 2.5, 3.5]), at(`voice.${kind}`)]);
  await numbered('take.mp4', { frames: 120, beeps: [1] });
  const narration = `voice.${kind}`;
  const { file, notes } = await edited(
    [
      { file: 'take.mp4', cut: ['2-3'], narration },
      { card: 'Said', narration },
    ],
    { preset: 'original' },
  );
  await expectBeeps(file, [0.5, 2.5, 3.5, 5.5, 6.5]);
  expect(notes.join()).toMatch(/1\.\d s longer than .*take\.mp4/);
});
