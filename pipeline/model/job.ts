import type { Card } from '../../media/images/cards.js';
import type { ContainerFacts, MediaFacts } from '../../media/probe/facts.js';
import type { Preset } from '../../presets/preset.js';
import type { KeyPath } from '../../presets/problems.js';
import type { Tightening } from '../analysis/tighten/idle.js';
import type { Cue } from '../project/text/captions.js';
import type { ChapterMark } from '../project/text/chapters.js';
import type { Camera } from './camera/camera.js';
import type { Box } from './geometry/box.js';
import type { Range } from './timeline/time.js';
import type { KeptRange } from './timeline/timeline.js';

/** Names a setting as its user wrote it: `screencast.yaml:9: clips[2].to`, or just `to`. */
export type Place = (...path: KeyPath) => string;

/** A range from a cut list, with the place that names it there. */
export type ListedRange = Range & { place: string };

export interface CutList {
  /** In the order in which they play. Absent where the list only removes. */
  keep?: ListedRange[];
  cut: ListedRange[];
  mute: ListedRange[];
}

/** Times are seconds of the source, and boxes are in its pixels. */
export interface ClipSpec {
  /** For a card, the project's file. */
  file: string;
  /** Set for a card or an image, which lasts `duration`. */
  still?: { card?: Card; duration?: number; background?: string };
  from?: number;
  to?: number;
  cut?: Range[];
  cutList?: CutList;
  speed?: KeptRange[];
  tighten?: Tightening;
  /** Counted from 1. All of them are mixed when this is left out. */
  audioTracks?: number[];
  mute?: Range[];
  /** A file whose sound is used instead of the source's. */
  narration?: string;
  crop?: Box;
  camera?: Camera;
  redact?: (Box & Range)[];
  zoom?: (Box & Range & { ease?: number })[];
  /** Seconds of the output. */
  fadeIn?: number;
  fadeOut?: number;
  cues?: Cue[];
  /** Where chapters start. */
  marks?: ChapterMark[];
  /** Absent where the clip is a file named on its own. */
  place?: Place;
}

export interface OutputSpec {
  file: string;
  preset: Preset;
  /** The file of the output that this one is made from. */
  source?: string;
  /** Bytes. */
  maxSize?: number;
}

/** What every command that writes video boils down to. All paths are absolute. */
export interface Job {
  title?: string;
  clips: ClipSpec[];
  /** `loudness` is in LUFS. */
  audio?: { loudness?: number; denoise?: boolean };
  outputs: OutputSpec[];
  /** Files besides the clips that must never be overwritten. */
  inputs: string[];
}

export interface Source<Facts = MediaFacts> {
  /** The file that ffmpeg reads. */
  file: string;
  /** What messages call it. */
  name: string;
  /** Equal for equal content. */
  identity: string;
  facts: Facts;
  /** Where a copy can start. Looked up only for presets that copy. */
  idrTimes?: number[];
}

/** A clip whose source is open and whose times are checked. */
export interface Clip {
  spec: ClipSpec;
  source: Source;
  narration?: Source<ContainerFacts>;
  ranges: KeptRange[];
  /** What tightening found to shorten. */
  idle?: Range[];
  /** In dBFS. Measured only where noise is to be reduced. */
  noiseFloor?: number;
}
