import type { Size } from '../../media/geometry.js';
import type { Rate } from '../../media/probe/facts.js';
import type { Container, VideoCodec } from '../../presets/index.js';
import type { Chapter, Cue, Range, Sheet, Timeline } from '../model/index.js';

// A plan is plain data. Each `key` is a hash of all that decides the bytes it stands for, and of nothing else:
// no path and no position in the output, so that work survives a moved file or an earlier cut.

/** One pass through a source. */
export interface Read {
  file: string;
  /** What messages call the source. */
  name: string;
  identity: string;
  /** Input options that only skip ahead; the result is the same without them. */
  seek: string[];
  /** Input options that the source needs to be read at all. */
  options?: string[];
  /** The file is a still that we wrote. Users' files are never opened with that demuxer. */
  still?: boolean;
  /** Filters from input 0, up to but without an output label. */
  graph: string;
}

/** A subtitle track, as the text file that the muxer reads. */
export interface CaptionTrack {
  name: string;
  text: string;
  format: 'ass' | 'webvtt';
  language: string;
}

/** A stretch of video that is encoded on its own and joined to the rest without re-encoding. */
export interface Chunk {
  key: string;
  read: Read;
  /** Filters after the read. Chunks that share a read are made by one ffmpeg. */
  filters: string[];
  encode: string[];
  frames: number;
  /** The images that its filters read. */
  images?: Sheet[];
  /** The chunks that its filters read, which are made first. */
  parts?: Chunk[];
  /** A rough measure of work, for order and progress. */
  cost: number;
  /** Such chunks are encoded one at a time, however many cores there are. */
  lean?: boolean;
  /** How many reads that start at the same keyframe may share one decode, where that is more than one. */
  sharesDecode?: number;
  /** Its packets are the source's own, so it has no filters and is not worth caching. */
  copied?: boolean;
}

/** A palette of at most this many colours, for frames of this size. */
export interface PaletteRequest extends Size {
  colours: number;
}

/** An encode that must see the whole video, as two passes do. It reads the source, or else lossless chunks. */
export interface WholeEncode {
  key: string;
  read?: Read;
  /** `writes` and `reads` name a file that one pass leaves for the next. With `palette`, it is the palette of the pass's frames. */
  passes: { filters: string[]; encode: string[]; writes?: string; reads?: string; palette?: PaletteRequest }[];
  cost: number;
}

export interface VideoPlan {
  chunks: Chunk[];
  whole?: WholeEncode;
}

/** The length of the fade at each cut and mute, which keeps it from clicking. */
export const declickSeconds = 0.004;

/** Samples taken from a read, counted from its start. A fade hides the click of a cut. */
export interface AudioPart {
  from: number;
  samples: number;
  fadeIn: boolean;
  fadeOut: boolean;
  /** A pause, which takes nothing from the read. */
  silent?: boolean;
}

/** A gain that runs from `start` to `end`. */
export interface Ramp extends Range {
  start: number;
  end: number;
  /** By default it is a straight line. `power` is half of an equal-power crossfade, and `eased` moves smoothly in dB. */
  curve?: 'power' | 'eased';
}

/** One pass through a source's audio. Without a read it is silence. */
export interface AudioRun {
  read?: Read;
  /** The output sample at which its first part starts. */
  at: number;
  parts: AudioPart[];
  /** Mutes, fades and ducking, on the output's samples. */
  ramps: Ramp[];
  /** It is one repeat of the music. All repeats share one read, and start at the same sample of it. */
  music?: boolean;
  /** It is one sentence of `say`. */
  spoken?: boolean;
  /** The read changes the speed or the volume, or reduces noise. */
  processed?: boolean;
  /** The dB by which the read changes the level on purpose. */
  gain?: number;
}

export const runLength = ({ parts }: Pick<AudioRun, 'parts'>): number =>
  parts.reduce((sum, { samples }) => sum + samples, 0);

export interface AudioPlan {
  key: string;
  sampleRate: number;
  channels: number;
  /** They leave no gap, and are added up where they overlap. */
  runs: AudioRun[];
  /** The integrated loudness to reach, in LUFS. */
  loudness?: number;
  filters: string[];
  encode: string[];
  cost: number;
}

/** A stream of a source, and the timestamp in it at which the output starts. */
export interface SourceStream {
  stream: number;
  origin: number;
}

/** The source's own packets of audio. */
export interface AudioCopy {
  key: string;
  read: Read;
  copy: string[];
  /** The timestamp in the copy at which the output starts. */
  start: number;
  /** Set where all of the track is used, so that a muxer can take it straight from the source. */
  entire?: SourceStream;
}

/** The source's own video, which meets the preset and is used if the encode is larger. */
export interface Remux extends SourceStream {
  read: Read;
  bytes: number;
  frames: number;
  /** Chunks to encode first, and the source's bytes for their frames. If they are clearly larger, the rest is not encoded. */
  sample?: { keys: string[]; bytes: number };
}

/** What the finished file must be found to hold. */
export interface Expectation {
  video: {
    codec: VideoCodec;
    pixelFormat: string;
    width: number;
    height: number;
    rate: Rate;
    frames: number;
    /** Every frame of the grid, only those that change, or whichever the source has. */
    timing: 'constant' | 'changes' | 'source';
    /** Frames for which the last one may be held: an old ffmpeg adds the delay of a copied, reordered start. */
    linger?: number;
  };
  audio?: { codec: string; sampleRate: number; channels: number; bitrate?: number };
  captionTracks: number;
  maxBytes?: number;
}

export interface OutputPlan {
  key: string;
  file: string;
  preset: string;
  container: Container;
  timeline: Timeline;
  video: VideoPlan;
  audio?: AudioPlan | AudioCopy;
  /** Absent where the encoded video is already the file. */
  mux?: string[];
  /** The frames come from several encoders, and the file's header must list the parameter sets of all. */
  declaresParameterSets?: boolean;
  remux?: Remux;
  /** The source, where browsers already play it and the output is all of it, unedited. */
  playableSource?: { name: string; bytes: number };
  /** On the output's clock, whether or not the file holds them. */
  cues: Cue[];
  captionTracks: CaptionTrack[];
  /** Those that the file itself holds. */
  chapters: Chapter[];
  /** The length of a segment, for a stream. */
  segmentFrames?: number;
  expect: Expectation;
  notes: string[];
}
