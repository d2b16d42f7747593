import type { Range, SpokenSentence } from '../../model/index.js';
import { sourceRead } from '../commands.js';
import type { AudioRun } from '../plan.js';
import type { AudioFormat } from './encoder.js';
import { audioGraph } from './filters.js';

/** A sentence of `say` as a run. No cut, speed, mute or fade of its clip touches it. */
export function sentenceRun({ audio, from, to }: SpokenSentence & Range, format: AudioFormat): AudioRun {
  const sample = (time: number): number => Math.round(time * format.sampleRate);
  return {
    read: sourceRead(audio, [], audioGraph(audio.facts.audio, 0, format)),
    at: sample(from),
    parts: [{ from: 0, samples: sample(to) - sample(from), fadeIn: false, fadeOut: false }],
    ramps: [],
    spoken: true,
  };
}
