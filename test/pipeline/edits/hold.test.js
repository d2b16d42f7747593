import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { grey, makeSources, middle, onGrid, redact, zoom } from '../../helpers/effects.js';
import { failure, write } from '../../helpers/files.js';
import { count, h264, numbered } from '../../helpers/make.js';
import { edited, trimmed } from '../../helpers/project.js';
import { expectBeeps, numbers, peak, samples } from '../../helpers/read.js';
import { during, noise, pcm, recorded, soundFile, steepest, tone } from '../../helpers/sounds.js';

const times = (length, number) => Array(length).fill(number);
const cueTimes = (folder) =>
  readFileSync(path.join(folder, 'captions.vtt'), 'utf8')
    .match(/\d\.\d+ --> \S+/g)
    .map((line) => line.match(/\d\.\d+/g).map(Number));

beforeAll(async () => {
  await numbered('take.mp4', { beeps: [0.2, 1.5], args: [...h264, '-g', 10] });
  const beeps = [0.2, 1.2, 3].map((time) => [time, time + 0.04]);
  await soundFile('voice.wav', 3.25, during(beeps, tone(1000, 0.6)));
});

test.concurrent.each(['web-mp4', 'original'])('stills at the start, inside and at the end, in %s', async (preset) => {
  const hold = [{ at: 'end', duration: 0.2 }, '0.5@1.1', { at: 0, duration: 0.1 }];
  const { file } = await edited({ file: 'take.mp4', hold }, { preset });
  expect(await numbers(file, 30)).toEqual([
    ...times(3, 0),
    ...count(0, 33),
    ...times(15, 33),
    ...count(33, 60),
    ...times(6, 59),
  ]);
  await expectBeeps(file, [0.3, 2.1]);
});

test.concurrent('a hold keeps its length at any speed, shows no cut frame, and needs no chunk of its own', async () => {
  const clip = { file: 'take.mp4', speed: '2@0-1', cut: '1.2-1.8', hold: ['0.2@0.4', '0.1@1.2', '0.1@1.8'] };
  const { file } = await edited(clip);
  expect(await numbers(file, 30)).toEqual([
    ...[...count(0, 12, 2), ...times(6, 12), ...count(12, 30, 2)],
    ...[...count(30, 36), ...times(3, 35), ...times(3, 54), ...count(54, 60)],
  ]);
  const { outputs } = await edited({ ...clip, to: 1.9 }, {}, { dryRun: true });
  expect(outputs[0].steps.filter(({ kind }) => kind === 'encode-video')).toHaveLength(1);
});

test.concurrent('holds follow a cut list that reorders, and narration plays on through them', async () => {
  write('order.csv', '1,2\n0,1\n');
  const clip = { file: 'take.mp4', cutList: 'order.csv', hold: ['0.5@0.9', '0.8@end'], narration: 'voice.wav' };
  const { file } = await edited(clip);
  expect(await numbers(file, 30)).toEqual([
    ...count(30, 60),
    ...count(0, 27),
    ...times(15, 27),
    ...count(27, 30),
    ...times(24, 29),
  ]);
  await expectBeeps(file, [1.2, 2.2, 3]);
});

test.concurrent('the classic preset holds whole frames of its own rate', async () => {
  const { file } = await edited({ file: 'take.mp4', hold: '1@1' }, { file: 'out.flv', preset: 'classic-flv' });
  expect((await numbers(file, 4, 96)).slice(3)).toEqual([22, ...times(5, 30), 37, 45, 52]);
  await expectBeeps(file, [0.2, 2.5]);
});

test.concurrent('a hold shows the redaction and the zoom of its frame', async () => {
  await makeSources();
  const hold = [59, 60, 90, 119, 120].map((frame) => ({ at: frame / 30, duration: 0.2 }));
  const frames = await onGrid((await edited({ file: 'secret.mp4', from: 1.5, to: 4.5, redact, zoom, hold })).file, 30);
  const shades = frames.map((frame) => Math.round(middle(frame) / 128));
  expect(shades).toEqual([...times(15 + 6, 1), ...times(60 + 18, 0), ...times(15 + 6, 1)]);
  expect(frames.filter(({ pixels }) => pixels.some((value) => value > 190))).toEqual([]);
  // Zoomed in, the box reaches this far.
  expect(frames.slice(57, 63).map((frame) => grey(frame, 46, 60) < 30)).toEqual(times(6, true));
});

test.concurrent('a hold is silent, does not click, and loses no sample', async () => {
  const record = (name, sound) => recorded(name, 1.001, sound, { frames: 30, fps: '30000/1001' });
  const [source] = await Promise.all([record('hiss.mov', noise(0.5)), record('tone.mov', tone(110, 0.5))]);
  const hold = [{ at: 0.4, duration: 0.2 }];
  const [before, after] = [await samples(source), await samples((await edited({ file: 'hiss.mov', hold }, pcm)).file)];
  const [pause, resume, fade] = [19219, 28829, 192];
  expect(peak(after.subarray(pause, resume))).toBe(0);
  expect(after.subarray(0, pause - fade)).toEqual(before.subarray(0, pause - fade));
  expect(after.subarray(resume + fade, resume + 28000)).toEqual(before.subarray(pause + fade, pause + 28000));
  expect(steepest(await samples((await edited({ file: 'tone.mov', hold }, pcm)).file))).toBeLessThan(0.012);
});

test.concurrent.each([{}, { to: 1.5, hold: ['0.3@0.5'] }])(
  'the hold that the note suggests fits the narration: %j',
  async (edits) => {
    const clip = { file: 'take.mp4', narration: 'voice.wav', ...edits };
    const { notes } = await edited(clip, {}, { dryRun: true });
    const duration = Number(/not heard\. To fit it, add .*\{ at: end, duration: ([\d.]+) \}/.exec(notes.join())[1]);
    const fitted = await edited({ ...clip, hold: [...(edits.hold ?? []), { at: 'end', duration }] });
    expect(fitted.notes.join()).not.toMatch(/not heard/);
    expect(fitted.outputs[0].duration).toBeCloseTo(3.3, 3);
    await expectBeeps(fitted.file, [0.2, 1.2, 3]);
  },
);

test.concurrent('with narration, captions and mutes keep to its words', async () => {
  write(
    'voice.srt',
    '1\n00:00:01,200 --> 00:00:01,400\nIn the hold\n\n2\n00:00:03,000 --> 00:00:03,200\nPast the end\n',
  );
  const clip = { file: 'take.mp4', narration: 'voice.wav', captions: 'voice.srt', hold: '1.3@1', mute: '2.9-3.1' };
  const { file, folder, notes } = await edited(clip);
  expect(cueTimes(folder)).toEqual([
    [1.2, 1.4],
    [3, 3.2],
  ]);
  expect(notes.filter((note) => /caption/.test(note))).toEqual([expect.stringMatching(/overlaps? a mute/)]);
  await expectBeeps(file, [0.2, 1.2]);
});

test.concurrent('tighten keeps a held frame, and the narration after it', async () => {
  await recorded('idle.mp4', 8);
  await soundFile('late.wav', 10, during([[8, 8.3]], tone(1000, 0.6)));
  const { file, outputs } = await edited({ file: 'idle.mp4', tighten: true, hold: '2@3', narration: 'late.wav' });
  expect(outputs[0].segments).toContainEqual(expect.objectContaining({ from: 3, duration: 2, held: true }));
  expect(outputs[0].duration).toBeLessThan(5.5);
  expect(peak(await samples(file))).toBeGreaterThan(0.5);
});

test.concurrent('a hold that cannot be is an error with its line', async () => {
  const { message } = await failure(edited({ file: 'take.mp4', cut: '1-1.5', hold: ['1@1.2', '1@9'] }));
  expect(message).toMatch(/json:\d+: clips\[0\]\.hold\[0\]\.at is 0:01\.200, which is cut from .*take\.mp4/);
  expect(message).toMatch(/json:\d+: clips\[0\]\.hold\[1\]\.at is 0:09, but .*take\.mp4 ends at 0:02/);
  expect((await failure(trimmed('take.mp4', { hold: ['2'] }))).message).toMatch(
    /hold\[0\] cannot be "2"\. Write how long/,
  );
});
