import { existsSync, readFileSync } from 'node:fs';
import { execa } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { batch, transcribe } from '../../pipeline/index.js';
import { at, screencast, write } from '../helpers/files.js';
import { ffmpeg, generate, h264 } from '../helpers/make.js';
import { edited } from '../helpers/project.js';
import { captionTrack } from '../helpers/read.js';

// These run Whisper's smallest model, which the first run downloads. The speech is recognised once, and then comes from the cache.

const speech = { model: 'tiny', language: 'en' };
/** Sentences, with the second at which each starts. */
const script = [
  [1, 'Open the settings page.'],
  [5, 'This is the new house.'],
  [9, 'Thank you for watching.'],
];
const read = (name) => readFileSync(at(name), 'utf8');
const bare = (text) => text.toLowerCase().replace(/[.,!]/g, '');
let take;

beforeAll(async () => {
  for (const [start, text] of script)
    await execa('espeak-ng', ['-v', 'en-us', '-s', '140', '-w', at(`${start}.wav`), text]);
  const delayed = script.map(([start], index) => `[${index}]adelay=${1000 * start}[v${index}];`).join('');
  const inputs = script.flatMap(([start]) => ['-i', at(`${start}.wav`)]);
  const graph = `${delayed}[v0][v1][v2]amix=inputs=3,apad`;
  await ffmpeg([...inputs, '-filter_complex', graph, '-t', '12', at('voice.wav')]);
  take = await generate('archive/take.mp4', ['testsrc2=s=160x90:r=10:d=12'], ['-i', at('voice.wav'), ...h264]);
});

test('transcribe writes captions, text and timed words', async () => {
  const flags = ['--model', 'tiny', '--language', 'en', '--json'];
  const { stdout } = await screencast(['transcribe', take, '-o', 'words.json', ...flags], { reject: true });
  const { words } = JSON.parse(stdout);
  expect(JSON.parse(read('words.json'))).toEqual({ version: 1, words });
  expect(bare(words.map(({ text }) => text).join(' '))).toBe(bare(script.map(([, text]) => text).join(' ')));

  for (const name of ['said.srt', 'said.vtt', 'said.txt']) await transcribe(take, { ...speech, output: at(name) });
  const expected = script.map(([start, text]) => [expect.closeTo(start, 0), bare(text)]);
  for (const name of ['said.srt', 'said.vtt'])
    expect((await captionTrack(at(name))).map(([from, , text]) => [from, bare(text)])).toEqual(expected);
  expect(bare(read('said.txt')).trim().split('\n\n')).toEqual(expected.map(([, text]) => text));
});

test('captions: auto follows the edit, and masks a text that is redacted', async () => {
  const clip = { file: take, captions: 'auto', from: 4, mute: ['8.5-12'], redact: [{ text: 'New-House' }] };
  const { file, notes } = await edited(clip, speech);
  expect((await captionTrack(file)).map(([from, , text]) => [from, bare(text)])).toEqual([
    [expect.closeTo(1, 0), 'this is the [redacted]'],
  ]);
  expect(notes.join()).toMatch(/the sound still has it/);
  // The words are known by now, so a dry run plans with them.
  const again = await edited(clip, speech, { dryRun: true });
  expect(again.notes.join()).toMatch(/the sound still has it/);
});

test('a sound file is transcribed, and a narrated clip is captioned from it', async () => {
  const { file } = await transcribe(at('voice.wav'), { ...speech, output: at('narration.txt') });
  expect(readFileSync(file, 'utf8')).toMatch(/settings page/i);
  const built = await edited({ card: 'Hello', narration: 'voice.wav', duration: 4, captions: 'auto' }, speech);
  expect((await captionTrack(built.file)).map(([, , text]) => bare(text))).toEqual(['open the settings page']);
});

test("a batch captions what has speech, and leaves a recording's own captions", async () => {
  const own = write('own.srt', '1\n00:00:01,000 --> 00:00:02,000\nIts own\n');
  await ffmpeg(['-i', take, '-i', own, '-c', 'copy', '-c:s', 'mov_text', at('archive/own.mp4')]);
  await generate('archive/hum.mp4', ['testsrc2=s=160x90:r=10:d=2', 'sine=d=2']);
  const { items } = await batch([at('archive')], { ...speech, output: at('web'), captions: 'auto', publish: true });
  expect(await captionTrack(at('web/take.mp4'))).toHaveLength(3);
  expect(read('web/take.page/index.html')).toMatch(/for watching/i);
  expect(await captionTrack(at('web/own.mp4'))).toEqual([[1, 2, 'Its own']]);
  expect(items.flatMap(({ notes }) => notes).join()).toMatch(/No speech was found in \S*hum\.mp4/);
  expect(existsSync(at('web/hum.page/captions.vtt'))).toBe(false);
});
