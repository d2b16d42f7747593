import type { Heard } from '../../../media/speech/whisper/recogniser.js';
import { intersectRanges, type Range, type Word } from '../../model/index.js';
import { audioTime, placeWord, settle, totalSeconds, windowIn } from './windows.js';

export interface Recognised {
  language?: string;
  /** The language was detected, with little certainty. */
  doubtful?: boolean;
  words: Word[];
}

/** Recognises these parts of the audio as one window. */
export type Hear = (parts: readonly Range[], language: string | undefined) => Promise<Heard>;

/** Hears the passages window by window. The first window that is sure of its language sets it for the rest. */
export async function hearPassages(
  passages: readonly Range[],
  given: string | undefined,
  hear: Hear,
  onProgress: (fraction: number) => void,
): Promise<Recognised> {
  const words: Word[] = [];
  let best = { language: given, certainty: given ? 1 : 0 };
  for (let from = 0, done = false; !done; ) {
    const window = windowIn(passages, { from, to: Number.POSITIVE_INFINITY });
    const heard = await hear(window.parts, best.certainty > 0.8 ? best.language : undefined);
    if (best.certainty <= 0.8 && heard.certainty > best.certainty) best = heard;
    const { kept, resume } = settle(window, heard.words);
    words.push(...kept.map((word) => placeWord(window, word)));
    [from, done] = [audioTime(window, resume), window.last];
    onProgress(totalSeconds(intersectRanges({ from: 0, to: from }, passages)) / totalSeconds(passages));
  }
  return words.length === 0 ? { words } : { language: best.language, doubtful: best.certainty < 0.5, words };
}
