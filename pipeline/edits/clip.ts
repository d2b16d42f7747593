import { keyName } from '../../fields/index.js';
import type { Problem } from '../../media/errors.js';
import type { Box } from '../../media/geometry.js';
import type { AudioFacts, ContainerFacts } from '../../media/probe/facts.js';
import type { Clip, ClipSpec, ClipTime, Range, Source, Timeline } from '../model/index.js';
import {
  clipPieces,
  clipSeconds,
  clipTime,
  fileClip,
  formatBox,
  isStill,
  mergeRanges,
  sourceFrames,
  transitionFrames,
} from '../model/index.js';
import { unreadableWords } from './anchor.js';
import { sourceBox } from './checks.js';
import { type AudioChange, type Fault, findEdits, type OpenClip, placeName, replaceEdits } from './kind.js';
import { collect } from './table.js';
import { transitionFaults } from './transition.js';
import { webcamOf } from './webcam.js';

// What a clip's edits add up to.

/** Remembers a result for each clip, since planning asks often and a clip may have thousands of edits. */
function perClip<T>(derive: (spec: ClipSpec) => T): (spec: ClipSpec) => T {
  const known = new WeakMap<ClipSpec, T>();
  return (spec) => known.get(spec) ?? (known.set(spec, derive(spec)).get(spec) as T);
}

export const videoChanges = perClip((spec) => collect(spec, ({ video }, edits) => (video ? [video(edits)] : [])));

const audioChanges = perClip((spec) => collect(spec, ({ audio }, edits) => (audio ? [audio(edits)] : [])));

/** One part of what the edits do to the audio, from each edit that has it. */
export const audioParts = <Part extends keyof AudioChange>(
  spec: ClipSpec,
  part: Part,
): NonNullable<AudioChange[Part]>[] =>
  audioChanges(spec)
    .map((change) => change[part])
    .filter((value) => value !== undefined);

export const mutedRanges = (spec: ClipSpec): Range[] => mergeRanges(audioParts(spec, 'mute').flat());

/** A clip whose source is open, with the ranges that its edits leave. */
export function withRanges<T extends OpenClip>(clip: T): T & ClipTime {
  const changes = collect(clip.spec, ({ time }, edits) => (time ? [time(edits)] : []));
  return { ...clip, ...clipTime(changes, clip.source.facts.duration) };
}

/** A tightened clip, once analysis has found what to shorten. */
export function withIdle(clip: Clip, idle: Range[]): Clip {
  const edits = findEdits(clip.spec, 'tighten').map((edit) => ({ ...edit, idle }));
  return withRanges({ ...clip, spec: replaceEdits(clip.spec, 'tighten', edits) });
}

export const audioSource = ({ narration, source }: Clip): Source<ContainerFacts> => narration ?? source;

/** A webcam's sound as a clip, so that it is measured and mixed as any other. Its clip's `volume` counts for it too. */
export function webcamAudio(spec: ClipSpec, source: Source): Clip | undefined {
  const { mute, volume = 0 } = webcamOf(spec) ?? {};
  if (mute || source.facts.audio.length === 0) return undefined;
  const decibels = volume + (audioParts(spec, 'gain')[0] ?? 0);
  return withRanges({ spec: fileClip(source.file, decibels ? [{ kind: 'volume', decibels }] : []), source });
}

/** The clips, and their webcams' sound. */
export const heardClips = (clips: readonly Clip[]): Clip[] =>
  clips.flatMap((clip) => (clip.webcamAudio ? [clip, clip.webcamAudio] : clip));

export function usedTracks(clip: Clip): AudioFacts[] {
  const [numbers] = audioParts(clip.spec, 'tracks');
  const chosen = audioSource(clip).facts.audio.filter((_, index) => numbers?.includes(index + 1) ?? true);
  return chosen.filter(({ index }) => !clip.mix?.copies.includes(index));
}

/** The box of a crop or a camera. */
export const framingBox = (spec: ClipSpec): Box | undefined =>
  videoChanges(spec).find((change) => change.stage === 'frame')?.box;

/** The part of the source that is visible when no zoom or camera moves the view. */
export const visibleBox = ({ spec, source }: OpenClip): Box => framingBox(spec) ?? sourceBox(source);

/** The frames of the source's grid that the timeline's clip at `index` does not show as they were recorded. */
export function alteredFrames(clip: OpenClip, timeline: Timeline, index: number): Range[] {
  const [pieces, { rate }] = [clipPieces(timeline, index), timeline];
  return mergeRanges([
    ...videoChanges(clip.spec).flatMap((change) => change.alters({ ...clip, pieces, rate })),
    ...Object.values(transitionFrames(timeline, index)).flatMap((range) => sourceFrames(pieces, range)),
  ]);
}

const asProblem = (spec: ClipSpec, [at, message]: Fault): Problem =>
  typeof at === 'string'
    ? { message: `${at} ${message}` }
    : { key: keyName(at), message: `${placeName(spec, at)} ${message}` };

/** Whatever in a clip's edits does not fit its source. */
export function clipProblems(clip: Clip): Problem[] {
  const { spec, source, ranges } = clip;
  const faults = [...collect(spec, ({ check }, edits) => check?.(edits, clip)), ...unreadableWords(clip)];
  if (faults.length === 0 && ranges.length === 0)
    faults.push([
      [findEdits(spec, 'cutList').length > 0 ? 'cutList' : 'cut'],
      `leaves nothing of ${source.name}. Cut less.`,
    ]);
  return faults.map((fault) => asProblem(spec, fault));
}

/** The transitions that do not fit their clips. */
export const transitionProblems = (clips: readonly Clip[]): Problem[] =>
  clips.flatMap((clip, index) =>
    [...transitionFaults(clip, clips[index - 1])].map((fault) => asProblem(clip.spec, fault)),
  );

/** The clips whose form the output follows. Cards and images have a say only where there is nothing else. */
export function recordedClips(clips: readonly Clip[]): readonly Clip[] {
  return clips.every(({ spec }) => isStill(spec)) ? clips : clips.filter(({ spec }) => !isStill(spec));
}

/** The clip that fills the most time. The output takes its size, so that it is not scaled. */
export function mainClip(clips: readonly Clip[]): Clip {
  const time = new Map<string, number>();
  const form = (clip: Clip): string => clip.source.identity + formatBox(visibleBox(clip));
  for (const clip of clips) {
    const seconds = clipSeconds(clip, clip.source.facts.duration);
    time.set(form(clip), (time.get(form(clip)) ?? 0) + seconds);
  }
  const secondsShown = (clip: Clip): number => time.get(form(clip)) ?? 0;
  return recordedClips(clips).reduce((main, clip) => (secondsShown(clip) > secondsShown(main) + 0.1 ? clip : main));
}
