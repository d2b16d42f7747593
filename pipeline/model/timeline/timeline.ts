import type { MediaFacts, Rate } from '../../../media/probe/facts.js';
import { type Hold, type Shown, withHolds } from './holds.js';
import { findLastSorted, intersectRanges } from './ranges.js';
import { lengthInFrames } from './sampling.js';
import { type Span, sourceFrame } from './span.js';
import type { Range } from './time.js';
import { type Utterance, withWaits } from './waits.js';

export * from './span.js';

// Source and output share one grid of frames, at the output's rate. All that follows counts those frames.

export interface Piece extends Span, Shown {
  clip: number;
}

/** Spans of one clip, in source order, that one pass through the source can make. `at` counts from its start. */
export interface Stretch {
  spans: Span[];
  frames: number;
  /** The output frame at which it starts. */
  start: number;
}

export interface Timeline {
  rate: Rate;
  /** By clip, and then in the order in which they play. Those of two clips overlap in a transition. */
  pieces: Piece[];
  /** For each clip, the frames at its start that also show the end of the clip before. No frame shows three clips. */
  overlaps: number[];
  /** For each clip, the frame at which each of its utterances starts. Absent where no clip has any. */
  utterances?: number[][];
  frames: number;
}

export interface KeptRange extends Range {
  speed: number;
}

/** What a clip's edits do to its time, in seconds. */
export interface ClipTime {
  ranges: KeptRange[];
  holds?: Hold[];
  /** How long it overlaps the clip before. */
  overlap?: number;
  /** What a voice says over it. The picture waits for these. */
  utterances?: Utterance[];
  /** When the view moves, so that a still would freeze it halfway. */
  moves?: Range[];
}

export interface ClipRanges extends ClipTime {
  /** The length of the source in frames. */
  length: number;
}

/** The first frame that starts at or after a time. A time typed to the millisecond still names its frame. */
export function frameAt(seconds: number, { num, den }: Rate): number {
  return Math.max(0, Math.ceil(((seconds - 0.001) * num) / den));
}

export function secondsAt(frame: number, { num, den }: Rate): number {
  return (frame * den) / num;
}

export function sampleAt(frame: number, { num, den }: Rate, sampleRate: number): number {
  return Math.round((frame * den * sampleRate) / num);
}

function framesOf({ ranges, length }: ClipRanges, rate: Rate): KeptRange[] {
  const snap = (seconds: number): number => Math.min(frameAt(seconds, rate), length);
  const kept: KeptRange[] = [];
  for (const range of ranges) {
    const [from, to, last] = [snap(range.from), snap(range.to), kept.at(-1)];
    if (last?.to === from && last.speed === range.speed) last.to = to;
    else if (to > from) kept.push({ from, to, speed: range.speed });
  }
  if (kept.length > 0 || !ranges[0]) return kept;
  // A clip that lies inside one frame shows that frame.
  const from = Math.max(0, snap(ranges[0].to) - 1);
  return [{ from, to: from + 1, speed: 1 }];
}

function unplacedPieces(clip: ClipRanges, rate: Rate): Shown[] {
  const moving = framesOf(clip, rate).map(({ from, to, speed }) => ({
    from,
    to,
    frames: Math.max(1, Math.round((to - from) / speed)),
  }));
  const holds = (clip.holds ?? []).map(({ at, duration }) => ({
    at: Number.isFinite(at) ? Math.min(frameAt(at, rate), clip.length) : at,
    duration: Math.max(1, frameAt(duration, rate)),
  }));
  return withHolds(moving, holds);
}

const overlapFrames = (clip: ClipTime | undefined, { num, den }: Rate): number =>
  Math.round(((clip?.overlap ?? 0) * num) / den);

function voicedPieces(clip: ClipRanges, next: ClipTime | undefined, rate: Rate): ReturnType<typeof withWaits> {
  const [pieces, { utterances = [], moves = [] }] = [unplacedPieces(clip, rate), clip];
  if (utterances.length === 0) return { pieces, starts: [] };
  const frame = (time: number): number => (Number.isFinite(time) ? frameAt(time, rate) : time);
  // Lengths go to the nearest frame where the pause can bear it, or many waits would add up at a low rate.
  const slack = Math.min(0.15, secondsAt(0.5, rate));
  return withWaits(
    pieces,
    utterances.map(({ at, duration, until, rest }) => ({
      ...{ at: frame(at), duration: frame(duration - slack) },
      ...{ until: until && frame(until), rest: rest && frame(rest) },
    })),
    moves.map(({ from, to }) => ({ from: frame(from), to: frame(to) })),
    { in: overlapFrames(clip, rate), out: overlapFrames(next, rate) },
  );
}

export function buildTimeline(clips: readonly ClipRanges[], rate: Rate): Timeline {
  const [pieces, overlaps, utterances]: [Piece[], number[], number[][]] = [[], [], []];
  let [at, spare] = [0, 0];
  for (const [clip, time] of clips.entries()) {
    const { pieces: own, starts } = voicedPieces(time, clips[clip + 1], rate);
    const length = own.reduce((sum, { frames }) => sum + frames, 0);
    // A transition that fits in seconds may be a frame too long once all is rounded.
    const overlap = Math.min(spare, length, overlapFrames(time, rate));
    overlaps.push(overlap);
    [at, spare] = [at - overlap, length - overlap];
    utterances.push(starts.map((start) => at + start));
    for (const piece of own) {
      pieces.push({ clip, ...piece, at });
      at += piece.frames;
    }
  }
  return { rate, pieces, overlaps, frames: at, ...(utterances.flat().length > 0 && { utterances }) };
}

/** The timeline of clips whose sources are open. */
export function timelineOf(clips: readonly (ClipTime & { source: { facts: MediaFacts } })[], rate: Rate): Timeline {
  return buildTimeline(
    clips.map((clip) => ({ ...clip, length: lengthInFrames(clip.source.facts, rate) })),
    rate,
  );
}

/** Where a range of seconds plays in these spans, in seconds of the output. A span of no source frames is a pause, which a range may bridge. */
export function placeRange(spans: readonly Span[], range: Range, rate: Rate): Range[] {
  const [from, to] = [(range.from * rate.num) / rate.den, (range.to * rate.num) / rate.den];
  const parts: Range[] = [];
  for (const span of spans) {
    if (span.to <= from + 1e-6 || span.from >= to - 1e-6) continue;
    const place = (frame: number): number => ((frame - span.from) * span.frames) / (span.to - span.from);
    const start = secondsAt(span.at + (from > span.from ? place(from) : 0), rate);
    const end = secondsAt(span.at + (to < span.to ? place(to) : span.frames), rate);
    const last = parts.at(-1);
    if (last?.to === start) last.to = end;
    else parts.push({ from: start, to: end });
  }
  return parts;
}

/** Where a range of a clip's source time shows in the output, in seconds: nowhere, whole, or in parts. A hold counts with its frame. */
export function toOutput(timeline: Timeline, clip: number, range: Range): Range[] {
  const { rate } = timeline;
  const [first, end] = [frameAt(range.from, rate), frameAt(range.to, rate)];
  // A hold is in the range whole or not at all, so it becomes a pause in the middle of the range.
  const inside = (((range.from + Math.min(range.to, range.from + 1)) / 2) * rate.num) / rate.den;
  const pieces = clipPieces(timeline, clip);
  // A range that starts with a voice starts after the wait for it, though its time may lie just before its frame.
  const waited = first < end && pieces.some(({ waits, to }) => waits && to === first);
  const spans = pieces.flatMap((piece) =>
    piece.held ? (first <= piece.from && piece.from < end ? [{ ...piece, from: inside, to: inside }] : []) : [piece],
  );
  return placeRange(spans, waited ? { ...range, from: secondsAt(first, rate) } : range, rate);
}

export function clipPieces({ pieces }: Timeline, clip: number): Piece[] {
  return pieces.slice(
    findLastSorted(pieces, (piece) => piece.clip < clip) + 1,
    findLastSorted(pieces, (piece) => piece.clip <= clip) + 1,
  );
}

/** The output frames that one clip's pieces fill. */
export function outputRange(pieces: readonly Span[]): Range {
  const last = pieces.at(-1);
  return { from: pieces[0]?.at ?? 0, to: last ? last.at + last.frames : 0 };
}

/** The output frames in which a clip fades in over the one before, and out under the next. Either may be empty. */
export function transitionFrames(timeline: Timeline, clip: number): { in: Range; out: Range } {
  const { from, to } = outputRange(clipPieces(timeline, clip));
  const [before = 0, after = 0] = timeline.overlaps.slice(clip, clip + 2);
  return { in: { from, to: from + before }, out: { from: to - after, to } };
}

/** The source frames that these pieces show in a range of output frames. */
export function sourceFrames(pieces: readonly Span[], range: Range): Range[] {
  return pieces.flatMap((piece) =>
    intersectRanges(range, [{ from: piece.at, to: piece.at + piece.frames }])
      .filter(({ from, to }) => to > from)
      .map(({ from, to }) => ({
        from: sourceFrame(piece, from),
        to: Math.max(sourceFrame(piece, to), sourceFrame(piece, to - 1) + 1),
      })),
  );
}
