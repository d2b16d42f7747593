import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { beforeAll, expect, test } from 'vitest';
import { readDataFile } from '../../media/text/document.js';
import { build, loadPreset } from '../../pipeline/index.js';
import { at, failure, write } from '../helpers/files.js';
import { count, numbered } from '../helpers/make.js';

const preset = 'name: Café “€”\nextends: classic-flv\nvideo:\n  fps: 10\n';
const project = 'clips:\n  - file:\u00a0takes\\café.mp4\n    to: 0,5\n';

beforeAll(() => numbered('takes/café.mp4'));

test.each([
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-16le', false],
  ['windows-1252', false],
])('%s (mark: %s) with CRLF reads as the clean file does', async (encoding, addBOM) => {
  const saved = (name, text) => write(name, iconv.encode(text.replaceAll('\n', '\r\n'), encoding, { addBOM }));
  expect(await loadPreset(saved('preset.yaml', preset))).toMatchObject({ name: 'Café “€”', video: { fps: 10 } });
  const { outputs } = await build(saved('project.yaml', project), { dryRun: true });
  expect(outputs[0].segments).toMatchObject([{ source: at('takes/café.mp4'), to: 0.5 }]);
});

test('text that looks like a number stays as typed', async () => {
  expect((await readDataFile(write('typed.yaml', 'title: 1.10\nfile: 007\nto:'), 'invalid-input')).data).toEqual({
    title: '1.10',
    file: '007',
    to: null,
  });
});

const bomb = count(0, 12)
  .map((level) => `l${level}: &l${level} [${Array(9).fill(level ? `*l${level - 1}` : 'x')}]`)
  .join('\n');

test.each([
  ['a repeated key', 'clips: [a]\nclips: [b]', /:2: "clips" is given twice/],
  ['a backslash in double quotes', 'clips:\n  - "C:\\Users\\me.mov"', /:2: .*write paths with \//],
  ['a backslash that reads as a tab', 'clips:\n  - "my\\takes.mov"', /:2: clips\[0\]\.file .*backslash/],
  ['tabs', 'clips:\n\t- a.mov', /:2: .*Indent with spaces/],
  ['a huge file', `#${' '.repeat(2 ** 20)}`, /over the limit of 1 MiB/],
  ['deep brackets', `clips: ${'['.repeat(100_000)}`, /deeper than the limit/],
  ['deep lists', `${'- '.repeat(100_000)}a`, /deeper than the limit/],
  ['an alias bomb', bomb, /aliases cannot be expanded/],
  ['an alias inside itself', 'clips: &a [*a]', /inside its own anchor/],
  ['too many aliases', `a: &a x\nclips: [${Array(1001).fill('*a')}]`, /limit of 1000 aliases/],
  ['too many clips', `clips: [${Array(2001).fill('a')}]`, /limit of 2000/],
  ['Cyrillic in its own code page', iconv.encode('clips: a\ntitle: Привет', 'cp1251'), /:2: .*Save the file as UTF-8/],
  ['Japanese in its own code page', iconv.encode('title: テスト', 'cp932'), /Save the file as UTF-8/],
  [
    'UTF-8 and a stray byte',
    Buffer.concat([Buffer.from('title: Café # '), Buffer.from([0xe9])]),
    /Save the file as UTF-8/,
  ],
  ['a video', Buffer.from([0, 0, 0, 24, 102, 116, 121, 112, 0, 0, 0, 0]), /not a text file/],
])('a project with %s is refused', async (_, text, message) => {
  expect(await failure(build(write('bad.yaml', text)))).toMatchObject({
    code: 'invalid-input',
    message: expect.stringMatching(message),
  });
});

test("a project's encoding covers the project and the files that it names", async () => {
  write('pl.srt', iconv.encode('00:00:00,000 --> 00:00:01,000\nProszę', 'windows-1250'));
  const text = 'encoding: windows-1250\nclips: [{ file: takes/café.mp4, captions: pl.srt, chapter: Wstęp }]';
  await build(write('pl.yaml', iconv.encode(text, 'windows-1250')), { output: at('pl') });
  expect(['captions.vtt', 'chapters.txt'].map((name) => readFileSync(at('pl', name), 'utf8')).join()).toMatch(
    /Proszę.*Wstęp/s,
  );
});

test('an empty value is not set', async () => {
  const empty = await loadPreset(
    write('empty.yaml', 'version:\nname:\ndescription:\nextends: web-mp4\ncontainer:\nvideo:\n  codec:\naudio:\n'),
  );
  expect(empty).toEqual({ ...(await loadPreset('web-mp4')), name: 'empty', description: undefined });
  const { outputs } = await build(write('empty-card.yaml', 'title:\nclips:\n  - card: Hi\n    background:\naudio:\n'), {
    dryRun: true,
  });
  expect(outputs[0].duration).toBe(3);
});

test('a "#" that cuts a text short gets a note, and a remark does not', async () => {
  const text =
    'title: Part # 2\nclips:\n  - card: Hi # a remark\n    chapter: "Bug #1"\npublish:\n  description: #1 tip\n';
  const { notes } = await build(write('hash.yaml', text), { dryRun: true });
  expect(notes.filter((note) => note.includes('comment'))).toEqual([
    expect.stringMatching(/hash\.yaml:1: title is "Part", because "# 2".*quotes/),
    expect.stringMatching(/hash\.yaml:6: description is empty, because "#1 tip"/),
  ]);
});
