import type { Heard } from '../../../media/speech/whisper/recogniser.js';
import {
  intersectRanges,
  mergeRanges,
  type Range,
  totalLength,
  touching,
  type Word,
  without,
} from '../../model/index.js';
import { audioTime, placeWord, settle, windowIn } from './windows.js';

export interface Recognised {
  language?: string;
  /** The language was detected, with little certainty. */
  doubtful?: boolean;
  words: Word[];
}

/** Recognises these parts of the audio as one window. */
export type Hear = (parts: readonly Range[], language: string | undefined) => Promise<Heard>;

/** The parts of the passages between words that have more voice in them than an "um" has. */
function unheard(passages: readonly Range[], voiced: readonly Range[], words: readonly Word[]): Range[] {
  const heard = mergeRanges(words.map(({ from, to }) => ({ from: from - 0.1, to: to + 0.1 })));
  return passages
    .flatMap((passage) => without(passage, heard))
    .filter((gap) => totalLength(intersectRanges(gap, voiced)) >= 0.9);
}

/** A gap with the words near it. Those beside a skipped phrase are often timed wrongly, and a fragment alone is misheard. */
function withNeighbours(gap: Range, words: readonly Word[]): Range {
  const near = [gap, ...touching(words, { from: gap.from - 2, to: gap.to + 2 })];
  return { from: Math.min(...near.map(({ from }) => from)), to: Math.max(...near.map(({ to }) => to)) };
}

/** Whether a second reading has a phrase more than the first, and most of that one's words too. */
function addsTo(first: readonly Word[], second: readonly Word[]): boolean {
  const bare = ({ text }: Word): string => text.toLowerCase().replace(/\p{P}/gu, '');
  const again = new Set(second.map(bare));
  return (
    second.length >= first.length + 2 && first.filter((word) => again.has(bare(word))).length >= 0.7 * first.length
  );
}

/**
 * Hears the passages window by window, and then once more wherever that skipped speech. The first window that is sure of its
 * language sets it for the rest.
 */
export async function hearPassages(
  { passages, voiced }: { passages: readonly Range[]; voiced: readonly Range[] },
  given: string | undefined,
  hear: Hear,
  onProgress: (fraction: number) => void,
): Promise<Recognised> {
  const wordless: Range[] = [];
  let best = { language: given, certainty: given ? 1 : 0 };
  const pass = async (ranges: readonly Range[]): Promise<Word[]> => {
    const found: Word[] = [];
    for (let from = 0, done = ranges.length === 0; !done; ) {
      const window = windowIn(ranges, from);
      const heard = await hear(window.parts, best.certainty > 0.8 ? best.language : undefined);
      if (best.certainty <= 0.8 && heard.certainty > best.certainty) best = heard;
      const { kept, resume } = settle(window, heard.words);
      found.push(...kept.map((word) => placeWord(window, word)));
      const next = audioTime(window, resume);
      if (heard.words.length === 0) wordless.push({ from, to: next });
      [from, done] = [next, window.last];
      onProgress(totalLength(intersectRanges({ from: 0, to: from }, passages)) / totalLength(passages));
    }
    return found;
  };
  const first = await pass(passages);
  const spoken = passages.flatMap((passage) => without(passage, mergeRanges(wordless)));
  const doubted = mergeRanges(unheard(spoken, voiced, first).map((gap) => withNeighbours(gap, first)));
  const second = await pass(doubted.flatMap((range) => intersectRanges(range, passages)));
  const improved = doubted.filter((range) => addsTo(touching(first, range), touching(second, range)));
  const words = [
    ...first.filter((word) => touching(improved, word).length === 0),
    ...improved.flatMap((range) => touching(second, range)),
  ].sort((a, b) => a.from - b.from);
  return words.length === 0 ? { words } : { language: best.language, doubtful: best.certainty < 0.5, words };
}
