import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { sentenceKey, storeSentence } from '../../../pipeline/capture/voice/sentence-cache.js';
import { usualVoice } from '../../../pipeline/edits/index.js';
import { build, scan } from '../../../pipeline/index.js';
import { useEditor } from '../../helpers/editor.js';
import { at, failure, root, write } from '../../helpers/files.js';
import { count, numbered } from '../../helpers/make.js';
import { edited, trimmed } from '../../helpers/project.js';
import { decode, expectBeeps, ffprobe, numbers, peak, samples } from '../../helpers/read.js';
import { pcm, recorded, soundFile, tone, toneLevel } from '../../helpers/sounds.js';

// Tones stand in the cache for these sentences, so no model is needed. Each is followed by 0.3 s of silence.
const seconds = { 'Short.': 0.2, 'Long.': 1.2, 'Use sequel.': 0.7, 'Да.': 0.2 };
const times = (length, number) => Array(length).fill(number);
const captionsIn = (folder) => readFileSync(path.join(folder, 'captions.vtt'), 'utf8').trim().split('\n\n').slice(1);
const openEditor = useEditor();

beforeAll(async () => {
  vi.stubEnv('HF_HUB_OFFLINE', '1').stubEnv('HF_HUB_CACHE', at('no models'));
  for (const [said, length] of Object.entries(seconds)) {
    const sound = Int16Array.from({ length: length * 22_050 }, (_, index) => tone(500, 8000)(index / 22_050));
    const [key, workspace] = [sentenceKey([usualVoice], {}, said), process.env.TEST_FOLDER];
    await storeSentence(key, sound, { sampleRate: 22_050, language: 'en' }, { workspace });
  }
  await Promise.all([numbered('take.mp4', { beeps: [0.4, 1.8] }), numbered('silent.mp4')]);
});

test.concurrent('a recording waits for its words, which keep their speed and are mixed with its sound', async () => {
  const say = [
    { at: 0, text: 'Long.' },
    { at: 1.5, text: 'Short. Short.' },
  ];
  const { file } = await edited({ file: 'take.mp4', speed: '2@0-1', cut: '1-1.2', say });
  expect(await numbers(file, 30)).toEqual([
    ...[...count(0, 30, 2), ...count(36, 45), ...times(21, 44)],
    ...[...count(45, 60), ...times(15, 59)],
  ]);
  const sound = await samples(file);
  for (const from of [0, 0.45, 1.05, 1.52, 2.02])
    expect(toneLevel(sound, 500, from, from + 0.15)).toBeCloseTo(-12.2, 0);
  expect(Math.max(peak(sound, 1.25, 1.45), peak(sound, 2.25))).toBeLessThan(0.02);
  expect(peak(sound, 1.79, 1.85)).toBeGreaterThan(0.4);
});

test.concurrent('a card lasts as long as its words, which end before a transition, in a GIF too', async () => {
  const clips = [
    { card: 'One', say: 'Long.' },
    { card: 'Two', say: 'Use SQL.', duration: 2, transition: 0.5 },
    { file: 'silent.mp4', from: 1, say: 'Short.', captions: 'own.srt' },
  ];
  write('own.srt', '1\n00:00:01,600 --> 00:00:01,900\nMine\n');
  const outputs = [{ file: 'out.mp4' }, { file: 'out.gif', fps: 10, burnCaptions: true }];
  const built = await edited(clips, { outputs, pronounce: { SQL: 'sequel' } });
  expect(built.outputs.map(({ duration }) => duration)).toEqual([4.5, 4.5]);
  await expectBeeps(built.file, [0, 1.5, 3.5]);
  expect(captionsIn(built.folder).map((cue) => cue.replaceAll('00:', ''))).toEqual([
    '00.000 --> 01.500\nLong.',
    '01.500 --> 02.500\nUse SQL.',
    '03.500 --> 04.000\nShort.',
    '04.100 --> 04.400\nMine',
  ]);
  expect((await ffprobe(built.file)).streams.filter((each) => each.codec_type === 'subtitle')).toHaveLength(1);
  expect((await decode(built.outputs[1].file)).length).toBeGreaterThan(10);
});

test.concurrent.each([undefined, -16])('music is lowered under the voice, at a loudness of %s', async (loudness) => {
  const music = await soundFile(`music${loudness}.wav`, 9, tone(3000, 0.2));
  const clip = { card: 'One', duration: 8, say: [{ at: 3.5, text: 'Long.' }] };
  const sound = await samples((await edited(clip, { ...pcm, audio: { music, loudness } })).file);
  const [alone, under, voice] = [
    [3000, 2],
    [3000, 4],
    [500, 4],
  ].map(([hertz, from]) => toneLevel(sound, hertz, from, from + 0.5));
  expect(alone - under).toBeGreaterThan(14);
  expect(voice - under).toBeGreaterThan(15);
  expect(voice).toBeGreaterThan(-17);
});

test.concurrent('tighten leaves the picture under the words, and trim has the same keys', async () => {
  const still = await recorded('still.mov', 8);
  const say = ['Long.', { at: 5, text: 'Use SQL.' }];
  const { file } = await trimmed(still, { from: 1, tighten: true, say, pronounce: ['sql=sequel'] });
  await expectBeeps(file, [0, 1.7], 0.11);
  expect(Number((await ffprobe(file)).format.duration)).toBeLessThan(3);
});

test.concurrent('what cannot be said is refused at its line, before any voice is fetched', async () => {
  const refused = async (name, text) => (await failure(build(write(`${name}.yaml`, text)))).message;
  const clip = 'clips:\n  - file: take.mp4\n    cut: 1-1.5\n    say:\n';
  expect(await refused('times', `${clip}      - { at: 1.2, text: New }\n      - { at: 9, text: New }\n`)).toMatch(
    /:5: .*say\[\d\]\.at is 0:01.200, which is cut.*\n.*:6: .*is 0:09, but .*take.mp4 ends at 0:02/,
  );
  expect(await refused('empty', `${clip}      - "..."\n`)).toMatch(/:5: .*has no words/);
  expect(await refused('voice', `voice: john\n${clip}      - New\n`)).toMatch(/:1: voice: .*john is neither a voice/);
  expect(await refused('speed', `voice: { speed: 9 }\n${clip}      - New\n`)).toMatch(/:1: voice.speed .*0.5 to 2/);
  expect(await refused('setup', 'clips:\n  - browser: take.mp4\n    setup: [{ wait: 1, say: Hi }]\n')).toMatch(
    /:3: .*would never be heard/,
  );
  expect(await refused('offline', `${clip}      - New\n`)).toContain(usualVoice);
});

test.concurrent('a dry run and a scan need no voice, and a secret in the words has a note', async () => {
  const { outputs, notes } = await build(path.join(root, 'examples/tour'), { dryRun: true, output: at('dry') });
  expect(notes.join()).toMatch(/speaks no new sentence/);
  expect(outputs[0].duration).toBeGreaterThan(10);
  write('talk.cast', '{"version":2,"width":20,"height":2}\n[0.1,"o","hello"]\n[1,"o","!"]\n');
  const project = write('scanned.yaml', 'clips:\n  - terminal: talk.cast\n    say: Call Wombat now.\n');
  expect((await scan(project, { find: ['Wombat'] })).notes.join()).toMatch(/:3: .*say.* holds a secret or a text/);
});

test.concurrent('a text that any clip redacts is masked in the captions, with a note that the voice says it', async () => {
  write('quiet.cast', '{"version":2,"width":20,"height":2}\n[0.1,"o","SQL"]\n');
  const clips = [
    { card: 'One', say: 'Use SQL.' },
    { terminal: 'quiet.cast', say: 'Short.', redact: [{ text: 'sql' }] },
  ];
  const { folder, notes } = await edited(clips, { pronounce: { SQL: 'sequel' } });
  expect(captionsIn(folder).map((cue) => cue.split('\n')[1])).toEqual(['Use [redacted].', 'Short.']);
  expect(notes.filter((note) => /voice still says it/.test(note))).toEqual([expect.stringContaining('clips[0].say')]);
});

test.concurrent("words in another alphabet than the voice's have a note", async () => {
  const { notes } = await edited({ card: 'One', say: 'Short. Да.' }, {}, { dryRun: true });
  expect(notes).toEqual([expect.stringMatching(/say.* is not in the voice's alphabet/)]);
});

test('the editor shows the length with its waits, and keeps the words', async () => {
  const editor = await openEditor('edited.yaml', 'clips:\n  - file: silent.mp4\n    say: Long. Long.\n');
  expect(editor.view.project.timeline.frames).toBe(90);
  expect(await editor.change({ kind: 'set', clip: 0, key: 'from', value: '1' })).toBeUndefined();
  expect([editor.view.project.timeline.frames, editor.text()]).toEqual([
    90,
    expect.stringContaining('say: Long. Long.'),
  ]);
});
