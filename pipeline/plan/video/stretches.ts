import type { Rate, VideoFacts } from '../../../media/probe/facts.js';
import { perSecond } from '../../../media/probe/rate.js';
import type { Span, Stretch } from '../../model/index.js';
import { clamp, findLastSorted, gridFrame, outputFrame, sourceFrame } from '../../model/index.js';

/** A chunk is at least this long, and has enough frames to be worth starting an ffmpeg for. */
const [windowSeconds, windowFrames] = [20, 200];
/** ffmpeg makes all the copies of a held frame at once, so a very long hold is split to bound memory. */
const longestHold = 120;

/** Keyframes are due this often anyway, so a chunk of this length, or a multiple, costs no bytes. */
const keyframeSeconds = 30;
/** The pixels of all the frames of a source so small that dividing it would cost more than it saves. */
const smallSource = 2e8;

/**
 * Grid frames at which a source is divided. They depend on the source alone, so an edit changes only the chunks that
 * it touches, and they sit on keyframes, so no frame is decoded twice. Work that is done only `once` gets fewer.
 */
export function chunkBoundaries(video: VideoFacts, length: number, rate: Rate, once = false): number[] {
  const boundaries: number[] = [];
  const least = clamp(windowFrames / video.fps, windowSeconds, 60);
  const small = once && video.times.length * video.width * video.height < smallSource;
  let previous = 0;
  for (const [index, { time }] of small ? [] : video.keyframes.entries()) {
    if (time - previous < least - 0.01 || video.end - time < windowSeconds / 4) continue;
    if (once && (video.keyframes[index + 1]?.time ?? video.end) - previous <= keyframeSeconds + 0.01) continue;
    boundaries.push(gridFrame(time, video, rate));
    previous = time;
  }
  for (const [index, time] of video.times.entries()) {
    const next = video.times[index + 1] ?? length / perSecond(rate);
    for (let at = time + longestHold; at < next - 1; at += longestHold) boundaries.push(gridFrame(at, video, rate));
  }
  return boundaries.sort((a, b) => a - b);
}

/** The most pixels of all the encoders that one decode feeds, for each holds its own frames in memory. */
const sharedPixels = 13e6;

/** The most parts of one GOP, which one ffmpeg encodes together. */
export const mostParts = ({ width, height }: VideoFacts): number =>
  clamp(Math.floor(sharedPixels / (width * height)), 2, 8);

/** Grid frames that divide each long GOP, so that an edit encodes only a part of it again, though it decodes from the start. */
export function gopParts(video: VideoFacts, rate: Rate): number[] {
  return video.keyframes.flatMap(({ time }, index) => {
    const length = (video.keyframes[index + 1]?.time ?? video.end) - time;
    if (length < 2 * keyframeSeconds) return [];
    const step = keyframeSeconds * Math.ceil((length - windowSeconds / 4) / mostParts(video) / keyframeSeconds);
    const count = Math.ceil((length - windowSeconds / 4) / step) - 1;
    return Array.from({ length: count }, (_, part) => gridFrame(time + (part + 1) * step, video, rate));
  });
}

function* divide(piece: Span, boundaries: readonly number[]): Generator<Span> {
  const first = findLastSorted(boundaries, (frame) => frame <= piece.from) + 1;
  const inside = boundaries.slice(first, findLastSorted(boundaries, (frame) => frame < piece.to) + 1);
  let at = piece.at;
  for (const end of [...inside.map((frame) => outputFrame(piece, frame)), piece.at + piece.frames]) {
    const from = sourceFrame(piece, at);
    if (end > at) yield { from, to: Math.max(from + 1, sourceFrame(piece, end)), at, frames: end - at };
    at = end;
  }
}

/** Groups one clip's pieces into stretches, starting another at each boundary and wherever the source runs backwards. */
export function groupStretches(pieces: readonly Span[], boundaries: readonly number[]): Stretch[] {
  const windowOf = ({ from }: Span): number => findLastSorted(boundaries, (frame) => frame <= from);
  const stretches: Stretch[] = [];
  for (const span of pieces.flatMap((piece) => [...divide(piece, boundaries)])) {
    const current = stretches.at(-1);
    const last = current?.spans.at(-1);
    // A hold shares its frame with the span before or after it.
    if (current && last && last.to - 1 <= span.from && windowOf(last) === windowOf(span)) {
      current.spans.push({ ...span, at: current.frames });
      current.frames += span.frames;
    } else stretches.push({ spans: [{ ...span, at: 0 }], frames: span.frames, start: span.at });
  }
  return stretches;
}
