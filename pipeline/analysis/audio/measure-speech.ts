import { memoize } from '../../../media/files/index.js';
import { audioSource, usedTracks } from '../../edits/index.js';
import { type Clip, factsVersion, type Speech } from '../../model/index.js';
import { audioGraph, sourceRead } from '../../plan/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import { stereoWindows } from './decode.js';
import {
  findPossibleSpeech,
  findSpeech,
  measureWindow,
  type PossibleSpeech,
  type SpeechWindow,
  speechRate,
  speechWindow,
} from './find-speech.js';

/** The louder channel of a window of stereo. A sum could cancel a voice. */
function louderSide(window: Float32Array): Float32Array {
  let lead = 0;
  for (let at = 0; at < window.length; at += 2) lead += (window[at] as number) ** 2 - (window[at + 1] as number) ** 2;
  const side = new Float32Array(window.length / 2);
  for (let at = 0; at < side.length; at += 1) side[at] = window[2 * at + (lead < 0 ? 1 : 0)] as number;
  return side;
}

/** What `find` makes of the level and pitch of a clip's audio, cached under `name`. */
async function measureVoice<T>(
  tasks: TaskGroup,
  clip: Clip,
  name: string,
  find: (windows: SpeechWindow[]) => T,
): Promise<T | undefined> {
  const [source, tracks] = [audioSource(clip), usedTracks(clip)];
  if (tracks.length === 0) return undefined;
  const { origin, duration } = source.facts;
  const format = { codec: 'flac', sampleRate: speechRate, channels: 2 } as const;
  // Hum and rumble would hide quiet speech.
  const read = sourceRead(source, [], `${audioGraph(tracks, origin, format, clip.mix)},highpass=f=90,highpass=f=90`);
  return memoize([name, factsVersion, source.identity, read.graph], async () => {
    const windows: SpeechWindow[] = [];
    const pair = new Float32Array(2 * speechWindow);
    for await (const window of stereoWindows(tasks, read, { ...format, seconds: duration, length: speechWindow })) {
      pair.copyWithin(0, speechWindow).set(louderSide(window), speechWindow);
      windows.push(measureWindow(pair));
    }
    return find(windows);
  });
}

/** When someone speaks in a clip's audio. */
export const measureSpeech = (tasks: TaskGroup, clip: Clip): Promise<Speech | undefined> =>
  measureVoice(tasks, clip, 'speech', findSpeech);

export const measurePossibleSpeech = async (tasks: TaskGroup, clip: Clip): Promise<PossibleSpeech> =>
  (await measureVoice(tasks, clip, 'maybe-speech', findPossibleSpeech)) ?? { ranges: [], voiced: [] };
