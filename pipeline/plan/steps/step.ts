import type { Preset } from '../../../presets/index.js';
import { type Clip, type OutputSpec, type Sheet, secondsAt } from '../../model/index.js';
import type { AudioPlan, Chunk, OutputPlan, Read, Remux, WholeEncode } from '../plan.js';

// The work for a job, as a graph. Steps name the files that they read and write: working files by their cache keys,
// and outputs by their paths. A step starts once its inputs are there.

/** An output with the clips that it is made from. */
export interface Target {
  spec: OutputSpec;
  clips: readonly Clip[];
  plan: OutputPlan;
}

interface Common {
  inputs: string[];
  outputs: [string, ...string[]];
  /** A rough measure of work, for order and progress. */
  cost: number;
  /** The length of what it writes. */
  seconds: number;
  /** Its outputs are there already, so it does not run. */
  cached?: boolean;
  /** An output that may be finished without this step, which then stops. */
  unless?: string;
  /** Small text files that its command reads, by name. */
  files?: Record<string, string>;
}

interface Details {
  /** Draws the images of overlays. */
  'draw-images': { images: Sheet[] };
  /** Encodes chunks that share one decode. */
  'encode-video': { read: Read; chunks: Chunk[]; threads: number };
  /** Encodes the whole video at once, in one or more passes. */
  'encode-passes': { whole: WholeEncode; threads: number };
  /** Copies packets from a source. */
  copy: { stream: 'video' | 'audio'; read: Read; options: string[] };
  /** Encodes audio straight from its source. */
  'encode-audio': { read: Read; audio: AudioPlan };
  /** Cuts and fades audio sample by sample, and encodes it. */
  'edit-audio': { audio: AudioPlan };
  /** Edits audio, then encodes and measures it until it has its loudness. */
  'normalize-audio': { audio: AudioPlan; loudness: number };
  /** Makes a whole short MP4 with one ffmpeg, or copies it from the cache. */
  'encode-file': { plan: OutputPlan; threads: number; fromCache: boolean };
  /** Joins video and audio in their container, and verifies the result. */
  mux: { plan: OutputPlan };
  /** Measures the encode, or first a sample of it, against the source's own video, and keeps the smaller. */
  'keep-smaller': { plan: OutputPlan; encoded: string; audioFrom?: string; sample?: Remux['sample'] };
  /** Cuts a verified MP4 into an HLS stream. */
  segment: { plan: OutputPlan; segmentSeconds: number };
  /** Verifies a GIF or WebP, whose encoder has written the whole file. */
  'finish-animation': { plan: OutputPlan };
  /** Encodes and measures trials until it has the best one under a size. */
  'fit-size': { target: Target; maxBytes: number; ladder: Preset[] };
  /** Plans outputs that are made from another, once that one exists. `forecast` is their plan as far as it is known. */
  derive: { parent: string; forecast: Target[] };
  /** An output that is up to date. */
  keep: { plan: OutputPlan };
}

export type StepKind = keyof Details;
export type Step<Kind extends StepKind = StepKind> = { [K in Kind]: { kind: K } & Common & Details[K] }[Kind];

/** What exists already. */
export interface Existing {
  /** Outputs that hold what their plan says. */
  upToDate: ReadonlySet<string>;
  /** Keys of the working files that need not be made. */
  available: ReadonlySet<string>;
}

export const planSeconds = ({ timeline }: OutputPlan): number => secondsAt(timeline.frames, timeline.rate);
