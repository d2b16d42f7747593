import type { Hit } from './hit.js';
import { fold } from './looks.js';

/** Marks where a row ended, in a text that is searched. */
export const rowBreak = '\n';

/** Where a user's text stands, give or take one misread character in seven. Spaces and underscores count for little. */
function nearMatches(text: string, wanted: string): Hit[] {
  const slight = (letter: string | undefined): boolean => /[\s_.,'-]/.test(letter ?? '');
  const [letters, needle] = [fold(text), fold(wanted.trim().replace(/\s+/g, ' '))];
  const allowed = Math.floor(needle.length / 7) + (needle.length > 5 ? 0.45 : 0.1);
  const cost = (letter: string | undefined): number => (letter === rowBreak ? 0 : slight(letter) ? 0.2 : 1);
  // Sellers' algorithm: for each prefix of the needle, the cheapest match that ends here, and its start.
  let column = [{ edits: 0, from: 0 }];
  for (const [index, letter] of needle.split('').entries())
    column.push({ edits: (column[index]?.edits ?? 0) + cost(letter), from: 0 });
  const hits: (Hit & { edits: number })[] = [];
  for (let at = 0; at < letters.length; at += 1) {
    const next = [{ edits: 0, from: at + 1 }];
    for (let index = 0; index < needle.length; index += 1) {
      const [seen, asked] = [letters[at], needle[index]];
      const swap = seen === asked ? 0 : slight(seen) && slight(asked) ? 0.2 : 1;
      const ways = [
        [column[index], swap],
        [next[index], cost(asked)],
        [column[index + 1], cost(seen)],
      ] as const;
      next.push(
        ways
          .map(([way, more]) => ({ from: way?.from ?? 0, edits: (way?.edits ?? 0) + more }))
          .reduce((a, b) => (b.edits < a.edits ? b : a)),
      );
    }
    column = next;
    const [{ edits, from } = { edits: 1e9, from: 0 }, last] = [next.at(-1), hits.at(-1)];
    if (edits > allowed) continue;
    const hit = { kind: 'text', from, to: at + 1, edits };
    if (!last || last.to <= from) hits.push(hit);
    else if (edits < last.edits || (edits === last.edits && hit.to - from <= needle.length)) Object.assign(last, hit);
  }
  return hits;
}

export function wordsIn(text: string, wanted: string): Hit[] {
  // OCR reads "rn" as "m", and the other way round.
  const spellings = new Set([wanted, wanted.replaceAll('rn', 'm'), wanted.replaceAll('m', 'rn')]);
  const hits = [...spellings].flatMap((spelling) => nearMatches(text, spelling));
  return hits.filter((hit) => hits.find(({ from, to }) => from < hit.to && hit.from < to) === hit);
}
