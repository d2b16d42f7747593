import { alignTokens } from './align.js';
import { frameSamples, frameSeconds } from './audio.js';
import type { SpeltWord } from './vocabulary.js';

export interface TimedWord {
  text: string;
  from: number;
  to: number;
}

/** In frames. A stop inside a word is shorter. */
const shortestPause = 8;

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

/** The longest sound in a range of frames. Alignment gives each pause to one of the words beside it. */
function longestSound(loud: readonly boolean[], from: number, to: number): [from: number, to: number] {
  const sounds: [number, number][] = [];
  for (let frame = from; frame < to; frame += 1) {
    const last = sounds.at(-1);
    if (!loud[frame]) continue;
    if (last && frame - last[1] < shortestPause) last[1] = frame + 1;
    else sounds.push([frame, frame + 1]);
  }
  return sounds.sort((a, b) => b[1] - b[0] - (a[1] - a[0]))[0] ?? [from, to];
}

/** Gives words their seconds in the samples that they were heard in. */
export function timeWords(
  words: readonly SpeltWord[],
  attention: Float32Array[][],
  samples: Float32Array,
): TimedWord[] {
  const loud = loudFrames(samples);
  const starts = alignTokens(attention, loud.length);
  return words.map(({ text, first, last }) => {
    const [from, to] = longestSound(loud, starts[first] ?? 0, starts[last + 1] ?? loud.length);
    return { text, from: from * frameSeconds, to: to * frameSeconds };
  });
}
