import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readCaptions } from '../../../pipeline/project/text/captions.js';
import { readChapters } from '../../../pipeline/project/text/chapters.js';
import { failure, write } from '../../helpers/files.js';

const srt = '1\n00:00:01,500 --> 00:00:03,000\nCafé\n\n2\n00:01:04,000 --> 00:01:05,250\n42\n';
const cues = [
  { from: 1.5, to: 3, text: 'Café' },
  { from: 64, to: 65.25, text: '42' },
];

test.each([
  ['clean SRT', srt],
  ['UTF-16', iconv.encode(srt.replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true })],
  ['Windows-1252', iconv.encode(srt, 'windows-1252')],
  ['loose times and no blank lines', '1\n0:0:1.5->0:00:03\nCafé\n2\n1:04 --> 00:01:05:250  X1:40\n42'],
  ['doubled line breaks', srt.replaceAll('\n', '\n\n')],
  ['styles', srt.replace('Café', '{\\an8}<font color="red">Café</font>')],
  [
    'WebVTT',
    'WEBVTT - x\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.500 --> 00:03.000 line:0\n<v Ann><c.loud>Caf&#233;</c>\n\nNOTE\nlater\n\n01:04.000 --> 01:05.250\n42',
  ],
])('reads %s', async (_, content) => expect(await readCaptions(write('in.srt', content))).toMatchObject(cues));

test('keeps emphasis, and keeps other markup as text', async () => {
  const [cue] = await readCaptions(
    write('in.srt', '00:00:01,000 --> 00:00:02,000\n<I>Use</I> List<String> & <script>x</script> --> y'),
  );
  expect(cue.markup).toBe('<i>Use</i> List&lt;String&gt; &amp; &lt;script&gt;x&lt;/script&gt; --&gt; y');
});

test.each([
  [srt.replace('00:01:04,000', '00:01:O4,000'), /in\.srt:6: .* cannot be read as times/],
  [srt.replace('00:01:05,250', '00:00:05,250'), /in\.srt:6: .* not a start and a later end/],
  ['Just words.', /no captions/],
])('refuses %j', async (content, message) =>
  expect((await failure(readCaptions(write('in.srt', content)))).message).toMatch(message),
);

test('reads chapters as people type them', async () => {
  const typed =
    'Chapters:\n0:00 Intro\n\n- 1:23 - Step 2: at 3:00\n3. (02:00) Brackets\n1:00:00\tLate\nAt the end 1:10:00\n';
  expect(await readChapters(write('chapters.txt', typed))).toEqual([
    { from: 0, title: 'Intro' },
    { from: 83, title: 'Step 2: at 3:00' },
    { from: 120, title: 'Brackets' },
    { from: 3600, title: 'Late' },
    { from: 4200, title: 'At the end' },
  ]);
  expect((await failure(readChapters(write('chapters.txt', '0:00 A\n1.23 B')))).message).toMatch(
    /chapters\.txt:2: "1\.23 B" is not a chapter/,
  );
});
