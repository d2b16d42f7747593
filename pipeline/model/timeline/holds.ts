import type { Range } from './time.js';

/** A still of the frame at `at`, which is Infinity for the last frame that the clip shows. */
export interface Hold {
  at: number;
  duration: number;
}

/** A still stands `before` its frame plays, `after` it where a cut follows, or at the `end` of its clip. */
export type Held = 'before' | 'after' | 'end';

/** Source frames, and the number of output frames that show them. */
export interface Shown extends Range {
  frames: number;
  /** Set on a still of one frame. The piece after it or the one before also shows that frame. */
  held?: Held;
  /** The still waits for a voice, and is none of the clip's own holds. */
  waits?: boolean;
}

const still = (from: number, { duration }: Hold, held: Held): Shown => ({ from, to: from + 1, frames: duration, held });

/** Divides a piece at its holds, which are sorted. Its moving frames keep their number, unless a part would get none. */
function divide(piece: Shown, holds: readonly Hold[]): Shown[] {
  const parts: Shown[] = [];
  let [from, used] = [piece.from, 0];
  const playTo = (to: number): void => {
    if (to === from) return;
    const due = Math.round(((to - piece.from) * piece.frames) / (piece.to - piece.from));
    const frames = Math.max(1, due - used);
    parts.push({ from, to, frames });
    [from, used] = [to, used + frames];
  };
  for (const hold of holds) {
    playTo(hold.at);
    parts.push(hold.at < piece.to ? still(hold.at, hold, 'before') : still(hold.at - 1, hold, 'after'));
  }
  playTo(piece.to);
  return parts;
}

/** A clip's pieces with its holds among them, all in frames. A frame that plays twice is held twice, and one that is cut is never shown. */
export function withHolds(pieces: readonly Shown[], holds: readonly Hold[]): Shown[] {
  const last = pieces.at(-1);
  if (!last || holds.length === 0) return [...pieces];
  const byPiece = new Map<Shown, Hold[]>(pieces.map((piece) => [piece, []]));
  for (const hold of holds.filter(({ at }) => Number.isFinite(at)).sort((a, b) => a.at - b.at)) {
    const within = ({ from, to }: Range): number => Math.min(to, Math.max(from, hold.at));
    const distance = (piece: Range): number => Math.abs(within(piece) - hold.at);
    const showing = pieces.filter(({ from, to }) => from <= hold.at && hold.at < to);
    const owners = showing.length > 0 ? showing : [pieces.reduce((a, b) => (distance(b) < distance(a) ? b : a))];
    for (const piece of owners) byPiece.get(piece)?.push({ ...hold, at: within(piece) });
  }
  return [
    ...[...byPiece].flatMap(([piece, own]) => divide(piece, own)),
    ...holds.filter(({ at }) => !Number.isFinite(at)).map((hold) => still(last.to - 1, hold, 'end')),
  ];
}
