import { type KeyPath, quote } from '../../fields/index.js';
import type { ContainerFacts, MediaFacts } from '../../media/probe/facts.js';
import type { Preset } from '../../presets/index.js';
import type { BrowserTake } from './browser-take.js';
import type { Edit } from './edit.js';
import type { Mix } from './mix.js';
import type { Tape } from './tape.js';
import type { TerminalTake } from './terminal-take.js';
import type { Range } from './timeline/time.js';
import type { ClipTime } from './timeline/timeline.js';
import type { Tour } from './tour.js';
import type { SpeechSettings } from './transcript.js';

/** Names a setting as its user wrote it: `screencast.yaml:9: clips[2].to`, or just `to`. */
export type Place = (...path: KeyPath) => string;

/** A card or an image lasts `duration`, or else as long as its narration. */
interface Still {
  duration?: number;
  background?: string;
}

/** A tape, and how it is run. */
export interface Script {
  tape: Tape;
  /** Where its shell starts. */
  folder: string;
  /** A command that fails is a failure, and not only a note. */
  strict?: boolean;
  /** The files whose change calls for a new take. Without them, every build takes it again. */
  depends?: string[];
}

/** Where a clip's frames come from. */
export type ClipSource =
  | { kind: 'file'; file: string }
  | ({ kind: 'terminal' } & Script)
  | ({ kind: 'browser' } & Tour)
  | ({ kind: 'card'; title: string; subtitle?: string; accent?: string } & Still)
  | ({ kind: 'image'; file: string } & Still);

/** A clip as its user asked for it. */
export interface ClipSpec {
  source: ClipSource;
  edits: readonly Edit[];
  /** Set where a command's options can choose its sound tracks, so that a note may name the flag. */
  fromOptions?: boolean;
  /** Absent where the clip is a file named on its own. */
  place?: Place;
}

export interface OutputSpec {
  file: string;
  preset: Preset;
  /** The file of the output that this one is made from. */
  source?: string;
  /** Draw the captions on the picture, instead of storing them as a track. */
  burnCaptions?: boolean;
  /** Store no track of captions. */
  noCaptionTrack?: boolean;
  /** Nobody named the preset; it is the usual one for the extension. */
  implied?: boolean;
  /** Bytes. */
  maxSize?: number;
}

export interface MusicSpec {
  file: string;
  /** dB. By default it follows from the level of the speech. */
  volume?: number;
  /** Where its user named the file. */
  place: string;
}

export interface Music extends Pick<MusicSpec, 'volume'> {
  source: Source<ContainerFacts>;
  /** The seconds of it that play, without silence at its ends, and those by which each repeat overlaps the last. */
  loop: Range & { overlap: number };
  /** In dBFS. */
  level: number;
}

/** When someone speaks, in seconds of a clip's audio, and how loudly, in dBFS. */
export interface Speech {
  ranges: Range[];
  level: number;
}

/** The work of any command that writes video. All paths are absolute. */
export interface Job {
  title?: string;
  clips: ClipSpec[];
  /** `loudness` is in LUFS. */
  audio?: { loudness?: number; denoise?: boolean; music?: MusicSpec };
  /** For the clips whose captions are `auto`. */
  speech?: SpeechSettings;
  /** `audio.music`, once its file is open. */
  music?: Music;
  outputs: OutputSpec[];
  /** It will be edited and built again, as a project is, so its parts are worth caching one by one. */
  iterative?: boolean;
  /** Files besides the clips that must never be overwritten. */
  inputs: string[];
}

export { sectionSeconds } from '../../media/drawn/sections.js';

export interface Source<Facts = MediaFacts> {
  /** The file that ffmpeg reads. */
  file: string;
  /** What messages call it. */
  name: string;
  /** Equal for equal content. */
  identity: string;
  facts: Facts;
  /** The times of the IDR frames, where a copy can start. Found only for presets that copy. */
  idrTimes?: number[] | 'damaged';
  /** Set where it was drawn from a tape or an asciicast, so that its text is known. */
  terminal?: TerminalTake;
  /** Set where it was made from a browser's script. */
  browser?: BrowserTake;
  /** An identity for each `sectionSeconds` of it, so that the parts which a new take leaves alike are not encoded again. */
  sections?: string[];
  /** It is blank, and only stands for a script that a dry run may not start, or for a sentence that is not spoken yet. */
  standIn?: boolean;
}

/** Whether we made its frames ourselves. It then has no noise, and a frame only where it changes. */
export const isDrawn = ({ terminal, browser }: Source): boolean => (terminal ?? browser) !== undefined;

/** A clip whose source is open and whose times are checked. */
export interface Clip extends ClipTime {
  spec: ClipSpec;
  source: Source;
  narration?: Source<ContainerFacts>;
  webcam?: Source;
  /** The webcam's sound, as a clip of its own. It is absent where that is muted or missing. */
  webcamAudio?: Clip;
  /** Measured only where tracks or channels are mixed. */
  mix?: Mix;
  /** In dBFS. Measured only where noise is to be reduced. */
  noiseFloor?: number;
  /** Found only where music must give way to it. */
  speech?: Speech;
}

export const fileClip = (file: string, edits: readonly Edit[] = []): ClipSpec => ({
  source: { kind: 'file', file },
  edits,
});

/** The file that a source's frames come from. A card has none, nor has a page at a URL. */
function fileOf(source: ClipSource): string | undefined {
  const holder = source.kind === 'terminal' ? source.tape : source.kind === 'browser' ? source.page : source;
  return 'file' in holder ? holder.file : undefined;
}

export const sourceFiles = (specs: readonly ClipSpec[]): string[] =>
  specs.flatMap(({ source }) => fileOf(source) ?? []);

/** A clip's source as results name it: its file, its URL without what may be private, or the card's title. */
export function sourceLabel({ source }: Pick<ClipSpec, 'source'>): string {
  if (source.kind === 'card') return `the card ${quote(source.title)}`;
  if (source.kind !== 'browser' || 'file' in source.page) return fileOf(source) as string;
  const { origin, pathname } = new URL(source.page.url);
  return origin + pathname.replace(/^\/$/, '');
}

export const isStill = ({ source }: ClipSpec): boolean => source.kind === 'card' || source.kind === 'image';

export type Scripted = Extract<ClipSource, { kind: 'terminal' | 'browser' }>;

export const hasScript = (source: ClipSource): source is Scripted =>
  source.kind === 'terminal' || source.kind === 'browser';

export const isScripted = ({ source }: ClipSpec): boolean => hasScript(source);
