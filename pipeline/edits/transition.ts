import { type Clip, clipSeconds } from '../model/index.js';
import { time } from './fields.js';
import { clipKey, defineEdit, type Fault } from './kind.js';

declare module '../model/edit.js' {
  interface Edits {
    transition: { seconds: number };
  }
}

/** A transition alters two clips, so the planner takes its frames from the timeline's `overlaps`. */
export const transition = defineEdit('transition', {
  keys: { transition: clipKey(time, '--transition <time>', 'crossfade from the clip before, over this long') },
  onStills: true,
  read: ({ transition: seconds }) => (seconds ? [{ seconds }] : []),
  check: null,
  time: ([{ seconds }]) => ({ overlap: seconds }),
  video: null,
  audio: null,
  protects: null,
  lane: null,
});

/** A clip with a voice is held for as long as its transitions need. */
const lengthOf = (clip: Clip): number =>
  clip.utterances ? Number.POSITIVE_INFINITY : clipSeconds(clip, clip.source.facts.duration);
const inSeconds = (seconds: number): string => `${Math.max(0, Math.floor(1000 * seconds + 1e-3) / 1000)} s`;

export function* transitionFaults(clip: Clip, before: Clip | undefined): Generator<Fault> {
  const { overlap } = clip;
  if (!overlap) return;
  if (!before)
    return yield [['transition'], 'is on the first clip, which has no clip to fade from. Remove it, or use "fadeIn".'];
  const [own, spare] = [lengthOf(clip), lengthOf(before) - (before.overlap ?? 0)];
  if (overlap <= Math.min(own, spare) + 0.001) return;
  const limit =
    own <= spare
      ? `${clip.source.name} plays for only ${inSeconds(own)}`
      : `${before.source.name} plays for only ${inSeconds(spare)}${before.overlap ? ' after its own transition' : ''}`;
  yield [['transition'], `is ${inSeconds(overlap)}, but ${limit}. Use a shorter transition, or a longer clip.`];
}
