import { touching } from './ranges.js';
import type { Range } from './time.js';
import { outputFrame, type Span, type Stretch, sourceFrame } from './timeline.js';

/** Where ranges of a source's grid, which are in order, show in the output's frames. */
export function onOutput<T extends Range>(ranges: readonly T[], pieces: readonly Span[]): T[] {
  const [start = 0, end = 0] = [ranges[0]?.from, ranges.at(-1)?.to];
  return pieces
    .filter(({ from, to }) => from < end && to > start)
    .flatMap((piece) =>
      touching(ranges, piece).map((range) => ({
        ...range,
        from: outputFrame(piece, range.from),
        to: outputFrame(piece, range.to),
      })),
    )
    .filter(({ from, to }) => to > from);
}

/** The part of some ranges of the output's frames that lies in a stretch, counted from its start, so that an earlier cut leaves its key alone. */
export function within<T extends Range>(ranges: readonly T[], { start, frames }: Stretch): T[] {
  return touching(ranges, { from: start, to: start + frames })
    .map((range) => ({ ...range, from: Math.max(0, range.from - start), to: Math.min(frames, range.to - start) }))
    .filter(({ from, to }) => to > from);
}

/** The parts of pieces that play in a range of the output's frames. */
export function piecesIn(pieces: readonly Span[], range: Range): Span[] {
  return pieces.flatMap((piece) => {
    const [at, end] = [Math.max(piece.at, range.from), Math.min(piece.at + piece.frames, range.to)];
    if (end <= at) return [];
    const from = sourceFrame(piece, at);
    return { ...piece, from, to: Math.max(from + 1, sourceFrame(piece, end)), at, frames: end - at };
  });
}
