/**
 * The channels of a track that carry sound, counted from 0. `voices` are each heard in the middle at their own level, a `pair` is
 * left and right, and two that are `opposed` would cancel each other.
 */
export interface Fold {
  kind: 'voices' | 'pair' | 'opposed';
  channels: number[];
}

/** What a track holds, which decides its bits where a preset leaves them open. */
export interface AudioContent {
  /** `faint` is a faint background with at most a few quiet sounds, such as a word. */
  kind: 'silence' | 'faint' | 'speech' | 'music';
  /** Both sides would play the same. */
  mono: boolean;
  /** The share of its time that is not digital silence. */
  sounding: number;
  damaged?: boolean;
}

/** How a clip's audio tracks are mixed, as their samples call for. Tracks are named by their stream index. */
export interface Mix {
  /** Tracks whose sound another track already holds. */
  copies: number[];
  /** Tracks that would cancel the others, and are inverted. */
  inverted: number[];
  /** Below 1 where the tracks share so much that their sum would be louder than its parts warrant. */
  gain: number;
  /** The tracks whose channels must not be mixed by their labels. */
  folds: Record<number, Fold>;
  /** Absent for surround sound, and where no output asks. */
  contents?: Record<number, AudioContent>;
}

/** A track's fold into this many channels. Stereo with sound on both sides stays as it is in stereo. */
export function chosenFold(
  mix: Mix | undefined,
  track: { index: number; channels: number },
  outputChannels: number,
): Fold | undefined {
  const fold = mix?.folds[track.index];
  return fold?.channels.length === track.channels && outputChannels > 1 ? undefined : fold;
}
