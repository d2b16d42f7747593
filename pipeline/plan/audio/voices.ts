import { perSecond } from '../../../media/probe/rate.js';
import { mutedRanges, webcamOf } from '../../edits/index.js';
import type { Clip, Range, Span, Timeline } from '../../model/index.js';
import { audioSpans, clipPieces, mergeRanges, outputFrame, placeRange, sourceFrame } from '../../model/index.js';

/** One source of a clip's sound: its recording or narration, or its webcam. */
export interface Voice {
  clip: Clip;
  /** On a clock at whose time `offset` the source starts, as `mutes` are. */
  spans: Span[];
  offset: number;
  mutes: Range[];
}

/** What is left of a span from about this frame on. */
function spanFrom(span: Span, frame: number): Span[] {
  if (span.from >= frame) return [span];
  if (span.to <= frame) return [];
  const at = Math.max(span.at, outputFrame(span, frame) - 1);
  return [{ from: sourceFrame(span, at), to: span.to, at, frames: span.at + span.frames - at }];
}

export function clipVoices(clip: Clip, index: number, timeline: Timeline): Voice[] {
  const [pieces, mutes] = [clipPieces(timeline, index), mutedRanges(clip.spec)];
  const own = { clip, spans: audioSpans(pieces, clip.narration !== undefined), offset: 0, mutes };
  if (!clip.webcamAudio) return [own];
  const offset = webcamOf(clip.spec)?.offset ?? 0;
  // ffmpeg would hold all the silence before a late start in memory.
  const first = Math.floor(offset * perSecond(timeline.rate));
  const spans = audioSpans(pieces, false).flatMap((span) => spanFrom(span, first));
  // Muting what lies outside the file keeps its ends from clicking.
  const outside = [
    { from: Number.NEGATIVE_INFINITY, to: offset },
    { from: offset + clip.webcamAudio.source.facts.duration, to: Number.POSITIVE_INFINITY },
  ];
  return [own, { clip: clip.webcamAudio, spans, offset, mutes: mergeRanges([...mutes, ...outside]) }];
}

/** Where ranges on a voice's clock play, in seconds of the output. */
export const placeRanges = (spans: readonly Span[], ranges: readonly Range[], { rate }: Timeline): Range[] =>
  ranges.flatMap((range) => placeRange(spans, range, rate));
