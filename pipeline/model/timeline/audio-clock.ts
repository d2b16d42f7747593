import type { Hold } from './holds.js';
import type { Range } from './time.js';
import type { Piece, Span } from './timeline.js';

// A recording's audio pauses at a hold. Narration plays on, so its clock is the source's with the holds put in.
// Both pause while the picture waits for a voice, since nobody could have timed them to that.

/** The source frame before which a hold stands. */
const holdPoint = ({ from, to, held }: Piece): number => (held === 'before' ? from : to);

/** The frames that are held at each point. A point that plays twice counts once. */
function heldFrames(pieces: readonly Piece[]): [point: number, frames: number][] {
  const totals = new Map<number, number>();
  let run = 0;
  for (const [index, piece] of pieces.entries()) {
    if (!piece.held || piece.held === 'end') continue;
    const before = pieces[index - 1];
    run = piece.frames + (before?.held && holdPoint(before) === holdPoint(piece) ? run : 0);
    totals.set(holdPoint(piece), run);
  }
  return [...totals];
}

function narrationSpans(pieces: readonly Piece[]): Span[] {
  const held = heldFrames(pieces.filter(({ waits }) => !waits));
  const afterHolds = (frame: number, upTo: number): number =>
    held.reduce((sum, [point, frames]) => sum + (point <= upTo ? frames : 0), frame);
  const spans: Span[] = [];
  let furthest = 0;
  const startOf = (piece: Piece, before: Piece | undefined): number => {
    if (!piece.held) return afterHolds(piece.from, piece.from);
    // Where a cut list reorders the clip, its last hold plays what has not been heard yet.
    if (piece.held === 'end') return furthest;
    const point = holdPoint(piece);
    return before?.held && holdPoint(before) === point ? (spans.at(-1)?.to ?? 0) : afterHolds(point, point - 1);
  };
  let before: Piece | undefined;
  for (const piece of pieces) {
    const [last, { at, frames, waits }] = [spans.at(-1), piece];
    const from = waits ? (last?.to ?? 0) : startOf(piece, before);
    const to = waits ? from : from + (piece.held ? frames : piece.to - piece.from);
    if (!waits) before = piece;
    furthest = Math.max(furthest, to);
    if (last?.to === from && last.frames === last.to - last.from && frames === to - from)
      Object.assign(last, { to, frames: last.frames + frames });
    else spans.push({ from, to, at, frames });
  }
  return spans;
}

/** A clip's pieces on the clock of its audio. Without narration, a hold is a span of no source frames. */
export function audioSpans(pieces: readonly Piece[], narrated: boolean): Span[] {
  if (narrated) return narrationSpans(pieces);
  return pieces.map((piece) => (piece.held ? { ...piece, from: holdPoint(piece), to: holdPoint(piece) } : piece));
}

/** The seconds of the source that show during a range of its narration. */
export function narrationToSource({ from, to }: Range, holds: readonly Hold[]): Range {
  const sorted = holds.toSorted((a, b) => a.at - b.at);
  const toSource = (time: number): number =>
    sorted.reduce((rest, { at, duration }) => (rest > at ? Math.max(at, rest - duration) : rest), time);
  return { from: toSource(from), to: toSource(to) };
}
