import { alignTokens, type TokenFrames } from './align.js';
import { frameSamples, frameSeconds } from './audio.js';
import type { SpeltWord } from './vocabulary.js';

export interface TimedWord {
  text: string;
  from: number;
  to: number;
}

// These count frames, and were fitted to speech of known timing.
/** A stop inside a word is shorter. */
const shortestPause = 8;
/** Attention moves on to a token this long before it is heard. */
const lead = 2;
/** How far a word reaches before the middle of its first token's attention, and after that of its last. */
const [reachBefore, reachAfter] = [3, 30];
/** A word that starts this soon after a pause starts with the sound. */
const reachToPause = 11;

/** The model listens nowhere in particular for a word that it invents. In trials those had up to 0.15, and spoken ones 0.23 or more. */
const leastFocus = 0.16;

/** Whether each frame stands out from the quietest ones. */
function loudFrames(samples: Float32Array): boolean[] {
  const levels = Array.from({ length: Math.ceil(samples.length / frameSamples) }, (_, frame) => {
    const own = samples.subarray(frame * frameSamples, (frame + 1) * frameSamples);
    return 10 * Math.log10(own.reduce((sum, value) => sum + value * value, 1e-10));
  });
  const sorted = levels.toSorted((a, b) => a - b);
  const [noise = 0, speech = 0] = [0.1, 0.95].map((share) => sorted[Math.floor(share * sorted.length)]);
  const threshold = Math.min(speech - 15, Math.max(noise + 8, speech - 35));
  return levels.map((level) => level > threshold);
}

function findPauses(loud: readonly boolean[]): { from: number; to: number }[] {
  const edges = [-1, ...loud.flatMap((isLoud, frame) => (isLoud ? frame : [])), loud.length];
  return edges
    .slice(1)
    .map((to, index) => ({ from: (edges[index] as number) + 1, to }))
    .filter(({ from, to }) => to - from >= shortestPause);
}

/** The words that are in the samples, with their seconds. Alignment gives every pause to a token, so pauses are taken off. */
export function timeWords(
  written: readonly SpeltWord[],
  attention: Float32Array[][],
  samples: Float32Array,
): TimedWord[] {
  const loud = loudFrames(samples);
  const [tokens, pauses] = [alignTokens(attention, loud.length), findPauses(loud)];
  const framesOf = (token: number): TokenFrames => tokens[token] as TokenFrames;
  const focused = written.map(({ first }) => framesOf(first).focus >= leastFocus);
  const words = written.filter((_, index) => focused[index] || (focused[index - 1] && focused[index + 1]));
  let previous = -1;
  const starts = words.map(({ first, last }) => {
    const { from, middle } = framesOf(first);
    const start = Math.max(from + lead, middle - reachBefore);
    const pause = pauses.findLast((each) => each.from <= middle + lead && each.to < framesOf(last).to + lead);
    const onset = pause && pause.to > previous + shortestPause && start - pause.to <= reachToPause ? pause.to : start;
    previous = Math.max(previous + 1, onset, pause?.to ?? 0);
    return previous;
  });
  return words.map(({ text, last }, index) => {
    const [from = 0, next = loud.length] = starts.slice(index, index + 2);
    const { middle } = framesOf(last);
    const pause = pauses.find((each) => each.from > from && each.to > middle);
    const to = Math.max(from + 1, Math.min(next, middle + reachAfter, pause?.from ?? next));
    return { text, from: from * frameSeconds, to: to * frameSeconds };
  });
}
