import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { batch, publish, trim } from '../../../pipeline/index.js';
import { at, write } from '../../helpers/files.js';
import { count, generate, numbered } from '../../helpers/make.js';
import { edited, trimmed } from '../../helpers/project.js';
import { decode, ffprobe, showing, captionTrack as track } from '../../helpers/read.js';

const stamp = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 23).replace('.', ',');
const srt = (name, ...cues) =>
  write(
    name,
    cues.map(([from, to, text], index) => `${index + 1}\n${stamp(from)} --> ${stamp(to)}\n${text}\n`).join('\n'),
  );
const read = (name) => readFileSync(at(name), 'utf8');

const awkward = String.raw`It's "a:b", C:\new\Name {x} 50% %{pts} [a];`;
let take;
let captions;
beforeAll(async () => {
  take = await numbered('take.mp4', { frames: 60, fps: 10, beeps: [1] });
  captions = srt('words.srt', [0.5, 1, 'One'], [2, 3.2, 'A slip'], [4, 5, 'Two']);
});

test.each(['mp4', 'mkv', 'webm'])(
  'a track in %s follows the cuts, and is carried through a second edit',
  async (extension) => {
    const { file } = await trimmed(take, { captions, cut: ['2-3'] }, extension);
    expect(await track(file)).toEqual([
      [0.5, 1, 'One'],
      [3, 4, 'Two'],
    ]);
    expect(await track((await trimmed(file, { from: 2, speed: 2 })).file)).toEqual([[0.5, 1, 'Two']]);
  },
);

test.each(['mp4', 'mkv'])('awkward text goes through a track in %s to the page', async (extension) => {
  const { file } = await trimmed(take, { captions: srt('odd.srt', [1, 2, awkward]) }, extension);
  await publish(file, { output: at(`odd-${extension}`) });
  expect(read(`odd-${extension}/captions.vtt`)).toContain(`00:00:01.000 --> 00:00:02.000\n${awkward}\n`);
});

test('a cue that is partly cut gets a note, and a container without tracks says so', async () => {
  const { notes } = await trimmed(take, { captions, cut: ['2-3', '4.7-5.5'] }, 'gif');
  expect(notes).toMatch(/The caption at 0:04, "Two", is partly cut/);
  expect(notes).not.toMatch(/A slip/);
  expect(notes).toMatch(/gif cannot hold captions.*--burn-captions/);
});

/** The rows and columns in which a frame differs from plain grey. */
function drawnArea({ pixels, width }) {
  const marked = count(0, pixels.length).filter((index) => Math.abs(pixels[index] - pixels[0]) > 50);
  if (marked.length === 0) return undefined;
  const columns = [...new Set(marked.map((index) => index % width))];
  return {
    left: Math.min(...columns),
    right: Math.max(...columns),
    top: Math.floor(marked[0] / width),
    bottom: Math.floor(marked.at(-1) / width),
  };
}

test.each([['mp4'], ['gif'], ['mp4', 'original']])(
  'burnt into %s %s, a caption comes and goes over a still screen',
  async (extension, preset) => {
    const still = await generate('still.mp4', 'color=gray:s=320x180:r=10:d=6');
    const { file } = await trimmed(still, { captions, burnCaptions: true, cut: ['2-3'], preset }, extension);
    const frames = await decode(file);
    const shown = count(0, 50).filter((tick) => drawnArea(showing(frames, tick / 10)));
    expect(shown).toEqual([...count(5, 10), ...count(30, 40)]);
    expect((await ffprobe(file)).streams).toHaveLength(1);
  },
);

test('a long or awkward caption is wrapped inside a portrait picture, and markup is drawn as text', async () => {
  await generate('tall.mp4', 'color=gray:s=270x480:r=5:d=3');
  srt('long.srt', [0, 1, `${awkward} ${awkward}`], [1, 2, 'x'], [2, 3, 'x <b & <small>y']);
  const { file } = await edited(
    { file: 'tall.mp4', captions: 'long.srt' },
    { outputs: [{ file: 'a.mp4', burnCaptions: true }] },
  );
  const frames = await decode(file);
  const [long, short, markup] = [0, 1, 2].map((time) => drawnArea(showing(frames, time)));
  expect(Math.min(long.left, 269 - long.right, 479 - long.bottom)).toBeGreaterThan(5);
  expect(long.bottom - long.top).toBeGreaterThan(1.5 * (short.bottom - short.top));
  expect(markup.right - markup.left).toBeGreaterThan(4 * (short.right - short.left));
});

test('publish and batch pick up the captions beside a recording, in each language', async () => {
  const video = await numbered('in/talk.mp4', { frames: 20, fps: 10 });
  srt('in/talk.en.srt', [0, 1, 'Hello']);
  write('in/talk.de.vtt', 'WEBVTT\n\n00:00.000 --> 00:01.000\nHallo\n');
  for (const word of ['old', 'bak']) srt(`in/talk.${word}.srt`, [0, 1, 'A draft']);
  const { notes } = await publish(video, { output: at('site'), language: 'en' });
  expect(notes.join('\n')).toMatch(/talk\.de\.vtt is used as the captions in de/);
  expect([read('site/captions.vtt'), read('site/captions.de.vtt')]).toEqual([
    expect.stringContaining('Hello'),
    expect.stringContaining('Hallo'),
  ]);
  expect(read('site/index.html')).toMatch(
    /srclang="en" label="English" default>\s*<track [^>]*srclang="de" label="Deutsch">/,
  );
  expect(read('site/index.html')).not.toContain('A draft');

  const run = () => batch([at('in')], { output: at('web'), publish: true });
  expect(JSON.stringify(await run())).toMatch(/talk\.en\.srt is used as the captions/);
  srt('in/talk.en.srt', [0, 1, 'Corrected']);
  await run();
  expect(read('web/talk.page/captions.en.vtt')).toContain('Corrected');
});

test("an edited video's own track wins over the uncut captions beside it, and keeps their language", async () => {
  const captions = srt('cut/tour.de.srt', [0, 1, 'Ein Versprecher'], [1, 2, 'Hallo']);
  await trim(await numbered('cut/take.mp4', { frames: 20, fps: 10 }), {
    from: 1,
    captions,
    output: at('cut/tour.mp4'),
  });
  const { notes } = await publish(at('cut/tour.mp4'), { output: at('cut/site') });
  expect(notes.join()).toMatch(/tour\.de\.srt is left out/);
  expect(read('cut/site/captions.vtt')).toMatch(/^WEBVTT\s+00:00:00.000 --> 00:00:01.000\s+Hallo\s*$/);
  expect(read('cut/site/index.html')).toContain('srclang="de"');
});

test("captions without a language do not take the name of another track's", async () => {
  for (const name of ['srt', 'de.sdh.srt']) srt(`two/take.${name}`, [0, 1, name]);
  await publish(await numbered('two/take.mp4', { frames: 10, fps: 10 }), { output: at('two/site'), language: 'de' });
  expect(read('two/site/index.html')).toMatch(/label="Deutsch" default>\s*<track [^>]*label="Captions">/);
});
