import { expect, test } from 'vitest';
import { hearPassages } from '../../../pipeline/analysis/speech/transcript.js';
import { withMargins } from '../../../pipeline/analysis/speech/windows.js';
import { totalLength } from '../../../pipeline/model/index.js';

/** Sentences of eight words, with a pause after each and a long one after every fifth. */
function script(sentences) {
  let time = 3;
  return Array.from({ length: 8 * sentences }, (_, index) => {
    const word = { text: `w${index}${index % 8 === 7 ? '.' : ''}`, from: time, to: time + 0.3 };
    time += 0.35 + (index % 8 === 7 ? 0.6 : 0) + (index % 40 === 39 ? 45 : 0);
    return word;
  });
}

/** A recogniser that knows the script, and guesses at a word that its window cuts. `alter` is its other faults. */
function listen(words, { alter = (heard) => heard, voiced = words, language } = {}) {
  const windows = [];
  const hear = async (parts, asked) => {
    windows.push({ seconds: totalLength(parts), asked });
    const heard = parts.flatMap((part, index) => {
      const shift = totalLength(parts.slice(0, index)) - part.from;
      return words
        .filter(({ from, to }) => to > part.from && from < part.to)
        .map(({ text, from, to }) => ({
          text: from < part.from || to > part.to ? 'guess' : text,
          from: Math.max(from, part.from) + shift,
          to: Math.min(to, part.to) + shift,
        }));
    });
    const kept = alter(heard, windows.length);
    return { words: kept, language: asked ?? 'de', certainty: kept.length > 0 ? 0.9 : 0 };
  };
  const passages = withMargins(voiced, voiced.at(-1).to + 1);
  return hearPassages({ passages, voiced }, language, hear, String).then((found) => ({ ...found, windows }));
}

const rounded = (words) => words.map(({ text, from, to }) => [text, from.toFixed(3), to.toFixed(3)]);

test('each word of an hour comes once, at its time, and pauses are not heard', async () => {
  const words = script(290);
  const found = await listen(words);
  expect(words.at(-1).to).toBeGreaterThan(3500);
  expect(rounded(found.words)).toEqual(rounded(words));
  expect(Math.max(...found.windows.map(({ seconds }) => seconds))).toBeLessThan(30.0001);
  expect(found.windows.length).toBeLessThan(45);
});

test('speech with no sentence and no pause loses no word between windows', async () => {
  const words = Array.from({ length: 300 }, (_, at) => ({ text: `w${at}`, from: at * 0.37, to: at * 0.37 + 0.36 }));
  expect(rounded((await listen(words)).words)).toEqual(rounded(words));
});

test.each([
  ['skips a sentence', (heard) => heard.toSpliced(8, 8)],
  ['stops early', (heard) => heard.slice(0, 8)],
])('a model that %s is asked again', async (_, fault) => {
  for (const words of [script(4), script(20)]) {
    const found = await listen(words, { alter: (heard, call) => (call === 1 ? fault(heard) : heard) });
    expect(rounded(found.words)).toEqual(rounded(words));
  }
});

test('music gives no words and no language, and is not heard a second time', async () => {
  const found = await listen([], { voiced: [{ from: 0, to: 89 }] });
  expect([found.words, found.language, found.windows.length]).toEqual([[], undefined, 5]);
});

test('the first sure window sets the language, unless one is given', async () => {
  const found = await listen(script(20));
  expect([found.language, ...found.windows.slice(0, 3).map(({ asked }) => asked)]).toEqual([
    'de',
    undefined,
    'de',
    'de',
  ]);
  expect((await listen(script(2), { language: 'fr' })).language).toBe('fr');
});
