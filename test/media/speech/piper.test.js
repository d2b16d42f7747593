import { expect, test } from 'vitest';
import { configSchema } from '../../../media/speech/piper/config.js';
import { phonemeIds, phonemesOf } from '../../../media/speech/piper/phonemes.js';
import { polish } from '../../../media/speech/piper/polish.js';

const symbols = [...'_^$ ,.?;abcɪˈ\u0327', 'aɪ'];
const config = (more) =>
  configSchema.parse({
    audio: { sample_rate: 16_000 },
    phoneme_id_map: Object.fromEntries(symbols.map((symbol, id) => [symbol, [id]])),
    ...more,
  });
const asWritten = (text) => text.replace(/[^\p{L} ]/gu, '');

test('each clause keeps its punctuation, and each phoneme is padded', () => {
  expect(phonemesOf('"ab," c — a... b?!', config(), asWritten).join('')).toBe('ab, c; a, b?');
  const phonemes = phonemesOf('x', config(), () => '(en)ˈa_ɪ(de) | çz');
  expect(phonemes).toEqual(['ˈ', 'a', 'ɪ', ' ', 'c', '\u0327', '.']);
  expect(phonemeIds(['a', 'b'], config())).toEqual([1, 0, 8, 0, 9, 0, 2]);
});

test("a voice's config may join vowels, replace phonemes, or read letters", () => {
  const own = config({ vowel_clusters: [['a', 'ɪ']], phoneme_map: { c: ['b', 'a'] } });
  expect(phonemesOf('aɪc', own, asWritten)).toEqual(['aɪ', 'b', 'a', '.']);
  expect(phonemesOf('Ab, ç', config({ phoneme_type: 'text' })).join('')).toBe('ab, c\u0327');
});

test.each([0.02, 0.9])('a sentence with peaks of %f loses its silence, and gets the usual level', (amplitude) => {
  const sound = (at) => (at >= 8000 && at < 24_000 ? amplitude : amplitude / 1000) * Math.sin(at / 5);
  const samples = polish(
    Float32Array.from({ length: 40_000 }, (_, at) => sound(at)),
    16_000,
    -20,
  );
  expect(samples.length / 16_000).toBeCloseTo(1.07);
  expect(Math.max(...samples) / 32_767).toBeCloseTo(0.1 * Math.SQRT2);
});
