// A prompt only inclines Whisper to a term's spelling, so words that come near one are respelt afterwards.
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
    .replace(/(?!^)[aeiouy]/g, '')
    .replace(/(\D)\1+/g, '$1');

/** By how many letters some words miss a term, or undefined if they are not that term. */
function mismatch(heard: string, term: string): number | undefined {
  const [a, b] = [letters(heard), letters(term)];
  if (a === b) return 0;
  const sound = consonants(b);
  return sound.length >= 5 && sound === consonants(a) && distance(a, b) <= b.length / 3 ? distance(a, b) : undefined;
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
        if (missed === undefined || missed >= best.missed) continue;
        const text = (term.startsWith(before) ? '' : before) + term + (term.endsWith(after) ? '' : after);
        best = { word: { text, from: best.word.from, to: (run.at(-1) as TimedWord).to }, count, missed };
      }
    }
    spelt.push(best.word);
    at += best.count;
  }
  return spelt;
}
