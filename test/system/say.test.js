import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { cacheFolder } from '../../media/files/index.js';
import { fetchModel } from '../../media/models/index.js';
import { catalogueVoice } from '../../media/speech/piper/catalogue.js';
import { usualVoice } from '../../pipeline/edits/index.js';
import { build } from '../../pipeline/index.js';
import { at, failure, write } from '../helpers/files.js';
import { edited } from '../helpers/project.js';
import { ffprobe, peak, samples } from '../helpers/read.js';
import { pcm } from '../helpers/sounds.js';
import { site, tourProject } from '../helpers/tours.js';

const cuesIn = (folder) =>
  [...readFileSync(path.join(folder, 'captions.vtt'), 'utf8').matchAll(/([\d.]+) --> .*\n(.*)/g)].map(
    ([, from, text]) => ({ from: Number(from), text }),
  );
const card = (say, more) => edited({ card: 'Title', say }, { ...pcm, ...more });
const level = (sound) => 10 * Math.log10(sound.reduce((sum, value) => sum + value * value, 0) / sound.length);

test('each step waits for its sentence, and rewording needs no new take', async () => {
  const { url, told } = await site({ '/': '<button onclick="tell(1)">Save</button><p>Ready</p>' });
  const tour = (last) => {
    const steps = [
      { click: 'Save', chapter: 'One', say: 'First of all, save the work that you have done.' },
      { wait: 0.2, chapter: 'Two', say: last },
    ];
    return tourProject(url, steps, { depends: 'app.txt' }, 'tour');
  };
  write('tour/app.txt', '');
  await build(tour('Done. It is ready.'));
  const [{ file, duration, segments }] = (await build(tour('It is ready.'))).outputs;
  expect(told).toHaveLength(1);
  const [sound, cues] = [await samples(file), cuesIn(path.dirname(file))];
  const second = Number((await ffprobe(file, '-show_chapters')).chapters[1].start_time);
  expect(cues.at(-1)).toEqual({ from: second, text: 'It is ready.' });
  expect(segments.filter(({ held }) => held)).toHaveLength(2);
  for (const start of [0, second]) expect(peak(sound, start, start + 0.15)).toBeGreaterThan(0.02);
  expect(Math.max(peak(sound, second - 0.2, second - 0.03), peak(sound, duration - 0.2))).toBeLessThan(0.002);
});

test('a sentence sounds the same whatever came before, and once cached needs no model', async () => {
  const first = await card('Open the menu. Run cube control.');
  const { from } = cuesIn(first.folder).at(-1);
  const spoken = await samples((await card('Run cube control.')).file);
  expect(level(spoken.subarray(0, -0.3 * 48_000))).toBeCloseTo(-21, -0.6);
  expect(first.outputs[0].duration - spoken.length / 48_000).toBeGreaterThan(Math.max(0.7, from - 0.1));

  vi.stubEnv('HF_HUB_OFFLINE', '1').stubEnv('HF_HUB_CACHE', at('no models'));
  const pronounced = await card('Run kubectl.', { pronounce: { kubectl: 'cube control' } });
  expect(cuesIn(pronounced.folder)).toEqual([{ from: 0, text: 'Run kubectl.' }]);
  expect(await samples(pronounced.file)).toEqual(spoken);
  expect((await failure(card('Run kubectl.'))).code).toBe('download-failed');
  vi.unstubAllEnvs();

  rmSync(cacheFolder(), { recursive: true });
  expect(await samples((await card('Run cube control.')).file)).toEqual(spoken);
});

test('a voice in a folder goes by its own config', async () => {
  const voice = catalogueVoice(usualVoice);
  const folder = await fetchModel(voice, {});
  const [config, model] = voice.files.map((file) => path.join(folder, file));
  const own = { espeak: { voice: 'de' }, language: { code: 'de_DE' }, audio: { sample_rate: 16_000 } };
  write('own/de.onnx.json', JSON.stringify({ ...JSON.parse(readFileSync(config, 'utf8')), ...own }));
  symlinkSync(model, at('own/de.onnx'));
  const { streams } = await ffprobe((await edited({ card: 'Titel', say: 'Schön.' }, { voice: 'own' })).file);
  expect(streams.slice(1).map((each) => each.sample_rate ?? each.tags.language)).toEqual(['16000', 'deu']);
  expect((await failure(card('Hi.', { voice: { name: 'own', speaker: 3 } }))).message).toMatch(/only one speaker/);
});
