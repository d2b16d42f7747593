import { audioOf, tracksOf } from '../../model/clip.js';
import type { Clip } from '../../model/job.js';

/** What was done to mix a clip's audio, each as the rest of a sentence that starts with its file's name. */
export function* mixRemarks(clip: Clip, outputChannels: number): Generator<string> {
  if (!clip.mix) return;
  const { copies, inverted, gain, folds } = clip.mix;
  const numbers = (indexes: readonly number[]): string =>
    `${indexes.length > 1 ? 'tracks' : 'track'} ${indexes
      .map((index) => audioOf(clip).facts.audio.findIndex((track) => track.index === index) + 1)
      .sort()
      .join(', ')}`;
  if (copies.length > 0)
    yield `repeats the sound of another track in ${numbers(copies)}, so that sound is counted once.`;
  if (inverted.length > 0) yield `would cancel itself in a mix, so the polarity of ${numbers(inverted)} is inverted.`;
  if (gain < 1)
    yield `has tracks that share much of their sound, so their mix is lowered by ${(-20 * Math.log10(gain)).toFixed(1)} dB.`;
  for (const { index } of outputChannels === 1 ? tracksOf(clip) : []) {
    const fold = folds[index];
    if (fold === 'opposed') yield 'has channels that would cancel each other in mono, so one is inverted.';
    else if (fold) yield `has sound only on the ${fold}, so that channel alone becomes the mono track.`;
  }
}
