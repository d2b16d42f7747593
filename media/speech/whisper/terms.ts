// A prompt only inclines Whisper to a term's spelling, so words that come near one are respelt too.
import { diffArrays } from 'diff';
import { distance } from 'fastest-levenshtein';
import type { TimedWord } from './word-times.js';

/** Whisper may write a name as this many words, as in "Postgres S Q L". */
const longestRun = 5;

const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}+#]/gu, '');

/** The consonants as English says them, so that "cube CTL" and "kubectl" are alike. */
const consonants = (text: string): string =>
  text
    .replace(/ph/g, 'f')
    .replace(/c(?=[eiy])|z/g, 's')
    .replace(/x/g, 'ks')
    .replace(/[cq]/g, 'k')
    .replace(/[aeiouy]/g, '')
    .replace(/(\D)\1+/g, '$1');

/** By how many letters some words miss a term, or infinity if they are not that term. A final "ctl" is often said "control". */
function mismatch(heard: string, term: string): number {
  const [written, spelt] = [letters(heard), letters(term)];
  const misses = [spelt, spelt.replace(/ctl$/, 'control')].map((said) => {
    const [sound, missed] = [consonants(said), distance(written, said)];
    const near = sound.length >= 5 && sound === consonants(written) && missed <= 0.4 * said.length;
    return missed === 0 || near ? missed : Number.POSITIVE_INFINITY;
  });
  return Math.min(...misses);
}

/** `isCommon` tells an everyday word, which stays as it was heard: not every "go" is Go. */
export function spellTerms(
  words: readonly TimedWord[],
  terms: readonly string[],
  isCommon: (word: string) => boolean,
): TimedWord[] {
  const spelt: TimedWord[] = [];
  for (let at = 0; at < words.length; ) {
    let best = { word: words[at] as TimedWord, count: 1, missed: Number.POSITIVE_INFINITY };
    for (let count = 1; count <= Math.min(longestRun, words.length - at); count += 1) {
      const run = words.slice(at, at + count);
      const written = run.map(({ text }) => text).join(' ');
      const [, before = '', heard = '', after = ''] =
        /^([^\p{L}\p{N}]*)(.*?)((?:['’]s)?[^\p{L}\p{N}+#]*)$/su.exec(written) ?? [];
      if (/[,;:!?]|\p{Ll}\. /u.test(heard)) break;
      if (count === 1 && isCommon(heard.toLowerCase())) continue;
      for (const term of terms) {
        const missed = mismatch(heard, term);
        // A short word before a term, such as "a", is no part of it.
        if (missed >= best.missed || mismatch(heard.replace(/^\S*/, ''), term) <= missed) continue;
        const text = (term.startsWith(before) ? '' : before) + term + (term.endsWith(after) ? '' : after);
        best = { word: { text, from: best.word.from, to: (run.at(-1) as TimedWord).to }, count, missed };
      }
    }
    spelt.push(best.word);
    at += best.count;
  }
  return spelt;
}

/**
 * The plain reading, with the prompted one's words wherever those have a term instead. A prompt can also make Whisper drop or
 * change other words, and invent a term.
 */
export function takeTerms(plain: TimedWord[], prompted: TimedWord[], terms: readonly string[]): TimedWord[] {
  const isTerm = ({ text }: TimedWord): boolean => terms.some((term) => text.includes(term));
  const comparator = (a: TimedWord, b: TimedWord): boolean => letters(a.text) === letters(b.text);
  const words: TimedWord[] = [];
  let [at, replaced] = [0, [] as TimedWord[]];
  for (const { added, removed, count, value } of diffArrays(plain, prompted, { comparator })) {
    if (!added) {
      words.push(...plain.slice(at, at + count));
      at += count;
    } else if (value.some(isTerm) && replaced.length > 0 && Math.abs(replaced.length - count) <= 3)
      words.splice(-replaced.length, replaced.length, ...value);
    replaced = removed ? value : [];
  }
  return words;
}
