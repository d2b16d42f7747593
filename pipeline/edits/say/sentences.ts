import type { Range, Word } from '../../model/index.js';
import { hasWords } from './spelling.js';

/** A sentence as it is written, and as the voice gets it. */
export interface Sentence {
  written: string;
  said: string;
}

export type Pronouncer = (written: string) => string;

/** Letters and digits of the scripts that put spaces between words. */
const wordPart = String.raw`(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]`;
const isWordPart = new RegExp(`^${wordPart}$`, 'u');

/** Curly apostrophes and full-width letters as plain ones, which sound the same. */
const plain = (text: string): string =>
  text.replace(/(?<=\p{L})’/gu, "'").replace(/[０-９Ａ-Ｚａ-ｚ]/g, (letter) => letter.normalize('NFKC'));

/** Replaces whole words by a table, the longest first. A word in lower case matches any case, and any other only itself. */
export function pronouncer(table: Readonly<Record<string, string>>): Pronouncer {
  const rows = new Map(Object.entries(table).map(([word, said]) => [plain(word), plain(said)]));
  if (rows.size === 0) return plain;
  const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const anyCase = (letter: string): string => `(?:${literal(letter)}|${literal(letter.toUpperCase())})`;
  const words = [...rows.keys()].sort((a, b) => b.length - a.length);
  const patterns = words.map((word) => {
    const letters = [...word];
    const body = word === word.toLowerCase() ? letters.map(anyCase).join('') : literal(word);
    const [before, after] = [letters[0], letters.at(-1)].map((letter = '') => isWordPart.test(letter));
    return `${before ? `(?<!${wordPart})` : ''}${body}${after ? `(?!${wordPart})` : ''}`;
  });
  const pattern = new RegExp(patterns.join('|'), 'gu');
  const spaced = (word: string, at: number, written: string): string => {
    const said = rows.get(word) ?? rows.get(word.toLowerCase()) ?? word;
    // A sign such as ".ts" or "&" may touch its neighbours, which its words must not.
    const gap = (neighbour = ''): string => (isWordPart.test(neighbour) ? ' ' : '');
    return gap(written[at - 1]) + said + gap(written[at + word.length]);
  };
  return (written) => plain(written).replace(pattern, spaced);
}

const sentenceEnd = /(?<=[.!?…؟।]["'”’»)\]]*) |(?<=[。！？][」』”）]*)(?![。！？」』”）])/u;
/** An initial, an ordinal or a common abbreviation. A sentence that is wrongly left whole still sounds right. */
const abbreviation = /(?:^|[ .(])(?:\p{L}|\d{1,2}|Mrs?|Ms|Dr|Prof|St|vs|etc|approx|bzw|ca)\.$/u;
/** In characters. The memory that a sentence takes grows with the square of its length. */
const longest = 400;

/** Divides an overlong sentence at its last clause, or else word, that fits. */
function* parts(sentence: string): Generator<string> {
  let rest = sentence;
  while (rest.length > longest) {
    const head = rest.slice(0, longest);
    const [part = head] = /^.{100,}(?:[,;:] |[，、；])/.exec(head) ?? /^.{100,} /.exec(head) ?? [];
    yield part;
    rest = rest.slice(part.length);
  }
  yield rest;
}

export function sentencesOf(text: string, pronounce: Pronouncer): Sentence[] {
  const sentences: string[] = [];
  for (const piece of text.split(sentenceEnd).map((each) => each.trim())) {
    const last = sentences.at(-1);
    if (last !== undefined && (abbreviation.test(last) || !hasWords(last) || !hasWords(piece)))
      sentences[sentences.length - 1] = `${last} ${piece}`;
    else sentences.push(piece);
  }
  return sentences
    .flatMap((sentence) => [...parts(sentence)].map((part) => part.trim()))
    .filter(hasWords)
    .map((written) => ({ written, said: pronounce(written) }));
}

/** About how many letters' time it takes to say a text. A digit is a word of its own, and punctuation a pause. */
export const speakingWeight = (said: string): number =>
  said.replace(/\p{N}/gu, 'digit').replace(/[,;:](?= |$)|[\p{sc=Han}\p{sc=Hangul}]/gu, 'long').length + 1;

/** A sentence's words as written, spread over its time. A voice does not tell when it says each. */
export function timedWords(written: string, { from, to }: Range, pronounce: Pronouncer): Word[] {
  const words = written.split(' ').map((text) => ({ text, weight: speakingWeight(pronounce(text)) }));
  const step = (to - from) / words.reduce((sum, { weight }) => sum + weight, 0);
  let time = from;
  return words.map(({ text, weight }) => {
    const start = time;
    time += weight * step;
    return { text, from: start, to: time };
  });
}
