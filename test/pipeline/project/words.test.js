import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { batch, build, publish, transcribe, trim } from '../../../pipeline/index.js';
import { readCaptionFile } from '../../../pipeline/project/captions/captions.js';
import { outdatedNote } from '../../../pipeline/runtime/index.js';
import { at, failure, write } from '../../helpers/files.js';
import { numbered } from '../../helpers/make.js';
import { edited, trimmed } from '../../helpers/project.js';
import { captionTrack } from '../../helpers/read.js';

const said = 'Hello there. Um, wait. Secret words. Good bye.'
  .split(' ')
  .map((text, index) => ({ text, from: index / 2, to: (index + 1) / 2 }));
const json = (words) => JSON.stringify({ version: 1, words });
const srt = '1\n00:00:00,000 --> 00:00:01,000\nKept\n\n2\n00:00:02,000 --> 00:00:03,000\nHushed\n';
const read = (file) => readFileSync(path.resolve(at(), file), 'utf8');

/** A recording of this name, with files of these extensions beside it. */
function takeWith(stem, beside = {}) {
  for (const [extension, content] of Object.entries(beside)) write(`${stem}.${extension}`, content);
  copyFileSync(at('plain.mp4'), at(`${stem}.mp4`));
  return at(`${stem}.mp4`);
}

beforeAll(async () => {
  await Promise.all([
    numbered('plain.mp4', { frames: 40, fps: 10, beeps: [1] }),
    numbered('silent.mp4', { frames: 10, fps: 10 }),
  ]);
  takeWith('take', { json: json(said) });
});

test.concurrent('auto gives way to the words beside a recording, which follow cuts and mutes one by one', async () => {
  const { file, notes } = await trimmed(at('take.mp4'), { captions: 'auto', cut: ['1-2'], mute: ['2-2.5'] });
  expect(await captionTrack(file)).toEqual([
    [0, 1, 'Hello there.'],
    [1.5, 3, 'words. Good bye.'],
  ]);
  expect(notes.split('\n').filter((note) => note !== outdatedNote)).toEqual([
    expect.stringMatching(/^\S*take\.json is used as the captions, in place of recognised speech\.$/),
  ]);
  expect(read('take.json')).toBe(json(said));
});

test.concurrent("a text that another clip redacts is masked, and a webcam's echo is captioned once", async () => {
  takeWith('cam', { json: json([said[0], { text: 'Aside', from: 3.4, to: 3.6 }]) });
  takeWith('short', { json: json(said.slice(0, 6)) });
  write('shell.cast', '{"version":2,"width":20,"height":2}\n[0,"o","hi"]\n');
  const clips = [
    { file: 'short.mp4', captions: 'auto', webcam: { file: 'cam.mp4', offset: 0.1 } },
    { file: 'shell.cast', redact: [{ text: 'secret-words' }] },
  ];
  const { file, folder, notes } = await edited(clips, { language: 'en' });
  expect((await captionTrack(file)).map(([, , text]) => text).join(' ')).toBe(
    'Hello there. Um, wait. [redacted]. Aside',
  );
  expect(read(`${folder}/captions.vtt`)).not.toMatch(/secret/i);
  expect(notes.join('\n')).toMatch(/mask what is said in \S*short\.mp4 at 0:01\.900-0:03\.100, but the sound still/);
});

test.concurrent('a kept cue that overlaps a mute is left out, and a named one is noted', async () => {
  const take = takeWith('kept', { srt, json: '{ "id": "of another program" }' });
  const auto = await trimmed(take, { captions: 'auto', mute: ['2.2-2.6'] });
  expect(await captionTrack(auto.file)).toEqual([[0, 1, 'Kept']]);
  expect(auto.notes).toMatch(/at 0:02 overlap a mute, and are left out/);
  const named = await trim(take, { captions: at('kept.srt'), mute: ['2.2-2.6'], dryRun: true });
  expect(named.notes.join()).toMatch(/at 0:02 overlap a mute, and still show/);
});

test.concurrent('a dry run recognises nothing, and a file called auto is still read', async () => {
  const { notes } = await trim(at('plain.mp4'), { captions: 'auto', burnCaptions: true, dryRun: true });
  expect(notes.join()).toMatch(/A dry run does not recognise speech/);
  write('named/auto', srt);
  await build(write('named/screencast.yaml', 'clips: [{ file: ../plain.mp4, captions: auto }]'));
  expect(read('named/dist/captions.vtt')).toContain('Hushed');
});

test.concurrent("a batch's track and page have the kept words, and a correction converts that file again", async () => {
  write('archive/talk.json', json(said));
  takeWith('archive/talk');
  const run = async (options) =>
    (await batch([at('archive')], { output: at('web'), captions: 'auto', ...options })).counts;
  const first = await batch([at('archive')], { output: at('web'), captions: 'auto', publish: true });
  expect(first.counts).toMatchObject({ written: 1 });
  expect(JSON.stringify(first)).not.toMatch(/passed over/);
  expect((await captionTrack(at('web/talk.mp4')))[0][2]).toMatch(/^Hello there/);
  expect(read('web/talk.page/index.html')).toContain('Good bye.');
  expect(await run({ model: 'Whisper-Tiny' })).toMatchObject({ unchanged: 1 });
  write('archive/talk.json', json(said.slice(1)));
  expect(await run({ dryRun: true })).toMatchObject({ planned: 1 });
});

test.concurrent('publish takes a file of words', async () => {
  await publish(at('plain.mp4'), { output: at('site'), captions: at('take.json') });
  expect(read('site/index.html')).toContain('Secret words.');
});

test.concurrent('a corrected file may have a trailing comma, and its faults are named by line', async () => {
  const lines = (...items) => `{\n"version": 1,\n"words": [\n${items.join(',\n')},\n]}`;
  const good = ['{ "text": "b", "from": "0:02", "to": 3 }', '{ "text": "", "from": 1, "to": 2 }'];
  const { transcripts } = await readCaptionFile(write('loose.json', lines(...good)), {});
  expect(transcripts[0].words).toEqual([{ text: 'b', from: 2, to: 3 }]);
  const unversioned = takeWith('bare', { json: JSON.stringify({ words: said }) });
  expect((await failure(trimmed(unversioned, { captions: 'auto' }))).message).toMatch(/version is missing/);
  const take = takeWith('wrong', { json: lines(...good, '{ "text": "c", "from": 5, "to": 4 }') });
  expect((await failure(trimmed(take, { captions: 'auto' }))).message).toMatch(
    /wrong\.json:6: words\[2\]\.to is before "from"/,
  );
});

test.concurrent('transcribe says that it leaves corrected words aside', async () => {
  copyFileSync(at('silent.mp4'), at('fixed.mp4'));
  write('fixed.json', json(said));
  expect((await transcribe(at('fixed.mp4'))).notes.join()).toMatch(/without any corrections in \S*fixed\.json/);
  const again = await transcribe(at('fixed.mp4'), { output: at('fixed.json'), force: true });
  expect(again.notes.join()).not.toMatch(/corrections/);
});

test.concurrent('a voice with nothing to say is refused', async () => {
  const { message } = await failure(trimmed(at('plain.mp4'), { voice: 'en_GB-cori-high' }));
  expect(message).toMatch(/voice is for speaking a text/);
});

test.concurrent('transcribe tells of a file without sound, and never replaces a file unasked', async () => {
  const { file, words, notes } = await transcribe(at('silent.mp4'), { output: at('silent.vtt') });
  expect([read(file), words]).toEqual(['WEBVTT\n', []]);
  expect(notes.join()).toMatch(/silent\.mp4 has no sound/);
  expect(await failure(transcribe(at('silent.mp4'), { output: file }))).toMatchObject({ code: 'output-refused' });
  for (const [options, message] of [
    [{ output: at('out.doc') }, /must end in \.srt, \.vtt, \.txt or \.json/],
    [{ model: 'tinny' }, /neither a model nor a folder/],
    [{ language: 'Klingon' }, /language tag/],
  ])
    expect((await failure(transcribe(at('silent.mp4'), options))).message).toMatch(message);
  expect(existsSync(at('silent.srt'))).toBe(false);
});
