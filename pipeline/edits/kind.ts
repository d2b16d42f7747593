import type * as z from 'zod';
import { type KeyPath, keyName } from '../../fields/index.js';
import type { Box, Size } from '../../media/geometry.js';
import type { ImageFile, SetText } from '../../media/images/artwork.js';
import type { Rate } from '../../media/probe/facts.js';
import type { ClipOptions } from '../model/clip-options.js';
import type {
  ChapterStart,
  Clip,
  ClipSpec,
  CutList,
  Edit,
  EditName,
  Edits,
  Note,
  Overlay,
  PointerTrack,
  Range,
  Source,
  Span,
  Stretch,
  TimeChange,
} from '../model/index.js';

/** A key of a clip in a project. It is also an option of `trim`, and a flag. */
export interface Key<T = unknown> {
  schema: z.ZodType<T | undefined>;
  /** Such as `--cut <time-time>`. */
  flag: string;
  help: string;
  /** What a second use of the flag does. By default it replaces the first. */
  repeat?: 'adds' | 'refused' | ((earlier: string[], value: string) => string[]);
}

export const clipKey = <T>(schema: z.ZodType<T>, flag: string, help: string, repeat?: Key['repeat']): Key<T> => ({
  schema,
  flag,
  help,
  repeat,
});

export type Written<Keys> = { [Name in keyof Keys]?: Keys[Name] extends Key<infer T> ? T : never };

/** Reads the files that edits name, since the edits themselves do no I/O. */
export interface EditFiles {
  locate(name: string): Promise<string>;
  /** The name may also be `auto`. */
  captions(name: string): Promise<Edits['captions']>;
  chapters(name: string): Promise<ChapterStart[]>;
  cutList(name: string): Promise<CutList>;
  /** `at` is the key that names it. */
  image(name: string, at: KeyPath): Promise<ImageFile>;
  /** Breaks a label's text into lines, with the fonts of this machine. */
  setText(text: string): Promise<SetText>;
  /** The one that the clip's `pointerTrack` names, or else the one beside the recording. */
  pointerTrack(): Promise<PointerTrack>;
  /** The same, or undefined if the clip names none and none lies beside the recording. */
  optionalPointerTrack(): Promise<PointerTrack | undefined>;
}

/** Where something is wrong, as keys or as a place in another file, and the rest of the sentence. */
export type Fault = [at: KeyPath | string, message: string];

export type OpenClip = Pick<Clip, 'spec' | 'source' | 'webcam'>;

/** A clip with its pieces on an output's timeline. */
export interface PlacedClip extends OpenClip {
  pieces: readonly Span[];
  rate: Rate;
}

/** Filters for one stretch. What does not touch the stretch is left out, so that its key stays. */
export interface StretchFilters {
  /** The frames that differ from the one before, even where the source stands still. */
  changes: Range[];
  filters(pixelFormat: string): string[];
  needsYuv?: boolean;
}

/** The recording's picture in one output, in that output's pixels, for edits to draw on. */
export interface Canvas extends Size {
  /** The size of text that suits it. Lines and gaps are in proportion. */
  em: number;
  accent: string;
  /** What captions, the webcam and edits that have drawn already may cover. Each list is in order of the output's frames. */
  covered: (Box & Range)[][];
  /**
   * Follows boxes of the source, each in some frames of its grid, through cuts, speed and the view. Gives their places here,
   * in order of the output's frames, and leaves out those that are out of view.
   */
  follow(places: readonly (Box & Range)[]): (Box & Range)[];
  note: Note;
}

/**
 * The stages run in this order: redaction of the source's frames, blurs, the frame, the view in it, overlays, and filters on
 * the result. So nothing reads a pixel before it is redacted.
 */
export type VideoChange = {
  /** The frames of the source's grid that no longer show as they were recorded. */
  alters(placed: PlacedClip): Range[];
  overlays?(placed: PlacedClip, canvas: Canvas): Overlay[];
} & (
  | { stage: 'overlay' }
  | { stage: 'source' | 'blur' | 'result'; draw(placed: PlacedClip, stretch: Stretch): StretchFilters }
  | { stage: 'frame'; box: Box; move?(placed: PlacedClip, view: Box, time: number): Box }
  | { stage: 'view'; move(placed: PlacedClip, view: Box, time: number): Box }
);

/** On the output's frames. */
export interface Fade extends Range {
  way: 'in' | 'out';
}

export interface AudioChange {
  /** Its audio is used instead of the source's. */
  file?: string;
  /** Counted from 1. By default all are mixed. */
  tracks?: readonly number[];
  mute?: readonly Range[];
  fades?(pieces: readonly Span[], rate: Rate): Fade[];
  filters?: string[];
  /** The dB by which those filters change the level. A loudness target leaves that difference between clips. */
  gain?: number;
}

/** The pauses that `tighten` leaves elsewhere, and the source's time for a range of the clip's audio. */
interface TightenContext {
  pause: number;
  readingPause: number;
  /** The source's time at which the clip starts. */
  start: number;
  toSource(range: Range): Range;
}

/** A clip's edits of one kind, in their written order. */
export type SomeEdits<K extends EditName> = readonly [Edit<K>, ...Edit<K>[]];

/** All that is particular to a kind of edit. A part that does not apply is `null`, so that none can be forgotten. */
export interface EditKind<K extends EditName, Keys = Record<string, Key>> {
  keys: Keys;
  /** Whether a card or an image can have it. */
  onStills: boolean;
  /** Keys that cannot go together. */
  conflicts?(written: Written<Keys>): Iterable<Fault>;
  /** Called if any of its keys is written. */
  read(written: Written<Keys>, files: EditFiles): NewEdit<K>[] | Promise<NewEdit<K>[]>;
  /** Adds what only the source can tell. */
  complete?(edits: readonly Edit<K>[], source: Source, note: Note, spec: ClipSpec): Edit<K>[];
  /** What does not fit the source. */
  check: ((edits: SomeEdits<K>, clip: Clip) => Iterable<Fault>) | null;
  time: ((edits: SomeEdits<K>) => TimeChange) | null;
  video: ((edits: SomeEdits<K>) => VideoChange) | null;
  audio: ((edits: SomeEdits<K>) => AudioChange) | null;
  /** The times that `tighten` must leave alone. */
  protects: ((edits: SomeEdits<K>, context: TightenContext) => readonly Range[]) | null;
  /** Its bars in the editor's timeline, one for each item of the list with this name. */
  lane: { list: MarkList; marks(edits: SomeEdits<K>): readonly Range[] } | null;
}

type NewEdit<K extends EditName> = Edits[K] & { path?: KeyPath };

export type MarkList = 'cut' | 'mute' | 'speed' | 'redact' | 'zoom' | 'keep';

/** Each key must also be among the library's `ClipOptions`, where it has its public type. */
export const defineEdit = <K extends EditName, Keys>(
  _kind: K,
  parts: EditKind<K, Keys> & { keys: Record<Exclude<keyof Keys, keyof ClipOptions>, never> },
): EditKind<K, Keys> => parts;

/** The items of a written list as edits, each with its place. */
export const listed = <T>(name: string, items: readonly T[] = []): (T & { path: KeyPath })[] =>
  items.map((item, index) => ({ ...item, path: [name, index] }));

/** A key of a clip, as messages name it. */
export const placeName = ({ place }: ClipSpec, path: KeyPath = []): string => place?.(...path) ?? keyName(path);

export const findEdits = <K extends EditName>({ edits }: ClipSpec, kind: K): Edit<K>[] =>
  edits.filter((edit) => edit.kind === kind) as Edit<K>[];

/** The clip with these in place of its edits of their kind. */
export const replaceEdits = <K extends EditName>(spec: ClipSpec, kind: K, edits: readonly Edit<K>[]): ClipSpec => ({
  ...spec,
  edits: [...spec.edits.filter((edit) => edit.kind !== kind), ...(edits as readonly Edit[])],
});

export const everyFrame = (): Range[] => [{ from: 0, to: Number.POSITIVE_INFINITY }];

/** A check for zod's `superRefine`, which reports these faults. */
export const reporting =
  <T>(find: (written: T) => Iterable<Fault>) =>
  (written: T, context: z.core.$RefinementCtx): void => {
    for (const [at, message] of find(written)) context.addIssue({ code: 'custom', path: [at].flat(), message });
  };
