import type { Held, Shown } from './holds.js';
import { outputFrame, type Span, sourceFrame } from './span.js';
import type { Range } from './time.js';

// The picture waits for the voice: a frame is held wherever words would overlap the next or be cut off.

/** Words that start at a time of the source, and then play at their own speed whatever the picture does. */
export interface Utterance {
  /** Infinity stands for the end of the clip, and minus Infinity for its start. */
  at: number;
  /** With the pause after it, of which rounding may take 0.15 s. */
  duration: number;
  /** The picture must not pass this time before the words end. */
  until?: number;
  /** The picture best waits just before this time. By default it waits as late as it can. */
  rest?: number;
}

type Placed = Shown & Span;

/** A still that is put in before a frame of the clip's output. It repeats the frame before, unless it is `early`. */
interface Wait {
  position: number;
  frames: number;
  early?: boolean;
}

/** The first output frame that shows a source frame. If that is cut, it is where the source goes on. */
function positionOf(pieces: readonly Placed[], frame: number, length: number): number {
  const showing = pieces.find(({ from, to }) => from <= frame && frame < to);
  if (showing) return outputFrame(showing, frame);
  const later = pieces.filter(({ from }) => from > frame);
  return later.length > 0 ? later.reduce((a, b) => (b.from < a.from ? b : a)).at : length;
}

/** The place for a wait in `room` that is nearest to `wanted`, earlier ones first, at which the view is not in mid-move. */
function calmPosition(wanted: number, room: Range, moves: readonly Range[]): number {
  const isCalm = (position: number): boolean => {
    const held = Math.max(room.from, position - 1);
    return !moves.some(({ from, to }) => from < held && held < to);
  };
  const edges = moves.flatMap(({ from, to }) => [from, to + 1]).filter((at) => at >= room.from && at <= room.to);
  const [before, after] = [edges.filter((at) => at < wanted), edges.filter((at) => at > wanted)];
  return [wanted, ...before.sort((a, b) => b - a), ...after.sort((a, b) => a - b)].find(isCalm) ?? wanted;
}

function insertWaits(pieces: readonly Placed[], waits: readonly Wait[]): Shown[] {
  const [parts, left]: [Shown[], Placed[]] = [[], pieces.toReversed()];
  const playTo = (position: number): void => {
    for (let piece = left.at(-1); piece && piece.at < position; piece = left.at(-1)) {
      left.pop();
      const frames = Math.min(piece.frames, position - piece.at);
      const frame = sourceFrame(piece, position);
      parts.push(frames < piece.frames ? { ...piece, to: Math.max(frame, piece.from + 1), frames } : piece);
      if (frames < piece.frames) left.push({ ...piece, from: frame, at: position, frames: piece.frames - frames });
    }
  };
  for (const { position, frames, early } of waits) {
    playTo(position);
    const [last, next] = [parts.at(-1), left.at(-1)];
    const held: Held = !next ? 'end' : early || !last ? 'before' : 'after';
    const from = held === 'before' ? (next?.from ?? 0) : (last?.to ?? 1) - 1;
    parts.push({ from, to: from + 1, frames, held, waits: true });
  }
  playTo(Number.POSITIVE_INFINITY);
  return parts;
}

/**
 * A clip's pieces with the stills that its utterances need, and the frame of the clip's output at which each starts. All is in
 * frames. `moves` are the ranges of the source in which the view moves, and `overlaps` the transitions at the clip's ends.
 */
export function withWaits(
  shown: readonly Shown[],
  utterances: readonly Utterance[],
  moves: readonly Range[],
  overlaps: { in: number; out: number },
): { pieces: Shown[]; starts: number[] } {
  let length = 0;
  const pieces = shown.map((piece) => {
    length += piece.frames;
    return { ...piece, at: length - piece.frames };
  });
  const place = (frame: number): number => positionOf(pieces, frame, length);
  const moving = moves.map(({ from, to }) => ({ from: place(from), to: place(to + 1) - 1 }));
  const inOrder = utterances
    .map((utterance, index) => ({ ...utterance, index, position: utterance.at < 0 ? 0 : place(utterance.at) }))
    .sort((a, b) => a.position - b.position);
  const [waits, starts]: [Wait[], number[]] = [[], []];
  let [waited, silentFrom] = [0, 0];
  const wait = (position: number, frames: number, early?: boolean): void => {
    if (frames > 0) waits.push({ position, frames, early });
    waited += Math.max(0, frames);
  };
  for (const [turn, { index, position, duration, until, rest }] of inOrder.entries()) {
    starts[index] = position + waited;
    silentFrom = position + waited + duration;
    const ends = [inOrder[turn + 1]?.position, until === undefined ? until : place(until)];
    const limit = Math.min(
      ...ends.map((end) => (end !== undefined && end >= position ? end : Number.POSITIVE_INFINITY)),
    );
    if (silentFrom <= limit + waited) continue;
    const wanted = rest === undefined ? limit : Math.max(position, Math.min(limit, place(rest)));
    const calm = calmPosition(wanted, { from: position, to: limit }, moving);
    wait(calm, silentFrom - limit - waited, calm === position);
  }
  wait(length, Math.max(silentFrom, overlaps.in) + overlaps.out - length - waited);
  return { pieces: insertWaits(pieces, waits), starts };
}
