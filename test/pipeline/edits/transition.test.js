import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { splice } from '../../../pipeline/index.js';
import { useEditor } from '../../helpers/editor.js';
import { onGrid } from '../../helpers/effects.js';
import { at, failure, write } from '../../helpers/files.js';
import { count, ffmpeg } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';
import { expectBeeps, ffprobe, peak, samples } from '../../helpers/read.js';
import { during, noise, pcm, recorded, steepest, tone, toneLevel } from '../../helpers/sounds.js';

const record = (name, seconds, sound) => recorded(name, seconds, sound, { width: 160, height: 96 });
const beeps = (times) =>
  during(
    times.map((time) => [time, time + 0.04]),
    tone(1000, 0.6),
  );

const openEditor = useEditor();
let sources;
beforeAll(async () => {
  sources = await Promise.all([record('a.mov', 2, noise(0.4)), record('b.mov', 2, noise(0.4, 99))]);
  await Promise.all([
    recorded('silent.mov', 4),
    recorded('me.mov', 4, beeps([0.2, 0.7, 1.2, 1.7, 2.3, 3.2])),
    recorded('loud.mov', 2, tone(200, 0.9)),
  ]);
});

test.concurrent('the sound crosses at equal power, exact to the sample', async () => {
  const file = at('joined.mov');
  await splice(sources, { transition: 0.5, preset: 'editor-mov', output: file });
  const [mixed, a, b] = await Promise.all([file, ...sources].map((each) => samples(each)));
  expect(mixed).toHaveLength(3.5 * 48000);
  const wrong = mixed.filter((value, index) => {
    const angle = (Math.PI / 2) * Math.min(1, Math.max(0, (index - 72000) / 24000));
    return Math.abs(value - Math.cos(angle) * (a[index] ?? 0) - Math.sin(angle) * (b[index - 72000] ?? 0)) > 0.002;
  });
  expect(wrong).toHaveLength(0);
});

test.concurrent.each([
  [[{ file: 'a.mov', transition: 1 }], /clips\[0\]\.transition is on the first clip/],
  [
    ['a.mov', { card: 'End', duration: 1, transition: 1.5 }],
    /clips\[1\]\.transition is 1\.5 s, but the card "End" plays for only 1 s/,
  ],
  [
    ['a.mov', { file: 'b.mov', transition: 1.5 }, { file: 'a.mov', transition: 1 }],
    /clips\[2\]\.transition is 1 s, but .*b\.mov plays for only 0\.5 s after its own/,
  ],
  [
    [
      { file: 'silent.mov', tighten: true },
      { file: 'a.mov', transition: 2 },
    ],
    /clips\[1\]\.transition is 2 s, but .*silent\.mov plays for only/,
  ],
  [[{ file: 'a.mov', webcam: 'lost.mov' }], /clips\[0\]\.webcam: .*lost\.mov/],
  [
    [{ file: 'a.mov', webcam: { file: 'me.mov', offset: -5 } }],
    /clips\[0\]\.webcam\.offset is -0:05, but .*me\.mov ends at 0:04/,
  ],
])('what does not fit is an error with its line: %j', async (clips, wanted) => {
  const { message } = await failure(edited(clips));
  expect(message).toMatch(wanted);
  expect(message).toMatch(/json:\d+: clips/);
});

test.concurrent('captions and chapters are in place after holds and a transition, wherever they are written', async () => {
  const cue = (from, to, text) => `00:00:0${from} --> 00:00:0${to}\n${text}\n\n`;
  write('a.srt', cue('0,200', '0,500', 'one') + cue('0,480', '0,800', 'two') + cue('0,900', '1,200', 'three'));
  write('b.srt', cue('0,600', '1,000', 'four'));
  const chapters = [
    { at: 0, title: 'A' },
    { at: 0.5, title: 'Held' },
    { at: 1.9, title: 'Too late' },
  ];
  const clips = [
    { file: 'a.mov', hold: ['1@0.5', '0.5@1'], captions: 'a.srt', chapters },
    { file: 'b.mov', transition: 0.5, captions: 'b.srt', chapter: 'B' },
  ];
  const outputs = [{ file: 'out.mp4' }, { file: 'burnt.mp4', burnCaptions: true }];
  const { file, folder, page } = await edited(clips, { outputs, publish: {} });
  const timesIn = (text) =>
    [...String(text).matchAll(/(\d\.\d+) --> \S*(\d\.\d+)/g)].map((found) => found.slice(1).map(Number));
  const cues = [
    [0.2, 0.5],
    [1.5, 1.8],
    [1.9, 2.7],
    [3.6, 4],
  ];
  expect(timesIn(Buffer.from((await ffmpeg(['-i', file, '-map', '0:s:0', '-f', 'webvtt', '-'])).stdout))).toEqual(cues);
  expect(timesIn(readFileSync(path.join(folder, 'captions.vtt')))).toEqual(cues);
  expect(timesIn(readFileSync(path.join(folder, 'chapters.vtt')))).toEqual([
    [0, 0.5],
    [0.5, 3],
    [3, 5],
  ]);
  const held = (await ffprobe(file, '-show_chapters')).chapters.map(
    (each) => `${Number(each.start_time)} ${each.tags.title}`,
  );
  expect(held).toEqual(['0 A', '0.5 Held', '3 B']);
  expect(readFileSync(page, 'utf8')).toMatch(/#t=3\.6"[^#]*four/);
  const burnt = (await onGrid(path.join(folder, 'burnt.mp4'), 10)).map(({ pixels }) =>
    pixels.some((value) => value < 60),
  );
  expect(burnt).toEqual(count(0, 50).map((frame) => cues.some(([from, to]) => frame / 10 >= from && frame / 10 < to)));
});

test.concurrent("a webcam's sound goes through its clip's cuts, speed, holds and mutes", async () => {
  const edits = { cut: '1-1.4', hold: '0.5@1.5', mute: '2.1-2.3', speed: '2@2.4-3.4' };
  const { file } = await edited({ file: 'silent.mov', webcam: { file: 'me.mov', offset: 0.5 }, ...edits });
  await expectBeeps(file, [0.7, 1.8, 2.7, 3.3], 0.03);
});

test.concurrent('a webcam that started first is mixed with the recording, at its own volume', async () => {
  const webcam = { file: 'me.mov', offset: '-1.1', volume: -6 };
  const sound = await samples((await edited({ file: 'loud.mov', volume: -6, webcam }, pcm)).file);
  expect(toneLevel(sound, 200, 0.3, 0.5)).toBeCloseTo(-6.9, 0);
  expect(toneLevel(sound, 1000, 0.1, 0.14)).toBeCloseTo(-16.4, 0);
  const muted = await edited({ file: 'silent.mov', webcam: { ...webcam, mute: true } }, {}, { dryRun: true });
  expect(muted.outputs[0].steps.filter(({ kind }) => kind.endsWith('-audio'))).toEqual([]);
});

test.concurrent('a sum that is too loud does not clip', async () => {
  const sound = await samples(
    (await edited({ file: 'loud.mov', webcam: { file: 'loud.mov', offset: 0.5 } }, pcm)).file,
  );
  expect(peak(sound)).toBeLessThan(0.96);
  expect(steepest(sound)).toBeLessThan(0.03);
});

test.concurrent('tighten keeps what is said into the webcam', async () => {
  await recorded('word.mov', 3, during([[1.5, 1.8]], tone(1000, 0.6)));
  const clip = { file: 'silent.mov', tighten: true, webcam: { file: 'word.mov', offset: 1 } };
  const [{ duration, segments }] = (await edited(clip, {}, { dryRun: true })).outputs;
  expect(duration).toBeLessThan(2.5);
  expect(segments.some(({ from, to }) => from <= 2.5 && to >= 2.8)).toBe(true);
});

test('the editor shows the timeline with its holds and transitions, and keeps their keys', async () => {
  const text =
    'audio: { music: me.mov }\nclips:\n  - a.mov\n  - file: b.mov\n    hold: 1@end\n    transition: 0.5\n    webcam: me.mov\n';
  const editor = await openEditor('edit.yaml', text);
  expect(await editor.change({ kind: 'add-mark', clip: 1, list: 'cut', from: 1, to: 1.5 })).toBeUndefined();
  expect(editor.view.project.timeline).toMatchObject({ frames: 40, overlaps: [0, 5] });
  expect(editor.text()).toContain(text);
});
