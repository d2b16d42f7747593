import { uneditedAudio } from '../audio/commands.js';
import type { AudioCopy, AudioPlan } from '../plan.js';
import type { Step } from './step.js';

/** The step that makes an output's audio, by the simplest route that its edits allow. */
export function audioStep(audio: AudioPlan | AudioCopy, seconds: number, available: ReadonlySet<string>): Step {
  const common = { inputs: [], outputs: [audio.key] as [string], seconds, cached: available.has(audio.key) };
  if ('copy' in audio)
    return { kind: 'copy', ...common, cost: 0, stream: 'audio', read: audio.read, options: audio.copy };
  const { loudness, cost } = audio;
  if (loudness !== undefined) return { kind: 'normalize-audio', ...common, cost, audio, loudness };
  const read = uneditedAudio(audio);
  return read ? { kind: 'encode-audio', ...common, cost, audio, read } : { kind: 'edit-audio', ...common, cost, audio };
}
