// Times tokens by where the decoder listens as it writes them.

/** The frames from `from` up to `to` are a token's, and its attention is centred on `middle`. */
export interface TokenFrames {
  from: number;
  middle: number;
  to: number;
  /** The share of its attention that lies within 0.3 s of there. */
  focus: number;
}

/** A head with nothing to listen to rests on this many frames at the start. */
const restingFrames = 2;

/** The sum of a token's heads, each scaled to the same length, so that a head with one clear peak counts most there. */
function scores(heads: readonly Float32Array[], frames: number): Float32Array {
  const row = new Float32Array(frames);
  for (const head of heads.map((weights) => weights.subarray(0, frames))) {
    const length = Math.sqrt(head.reduce((sum, weight) => sum + weight * weight, 1e-20));
    for (let frame = 0; frame < frames; frame += 1)
      row[frame] = (row[frame] as number) + (head[frame] as number) / length;
  }
  return row.fill(0, 0, restingFrames);
}

function medianFrame(row: Float32Array, from: number, to: number): number {
  const squares = row.subarray(from, to).map((score) => score * score);
  let rest = squares.reduce((sum, square) => sum + square, 0) / 2;
  for (const [index, square] of squares.entries()) {
    rest -= square;
    if (rest <= 0) return from + index;
  }
  return from;
}

function focusOn(heads: readonly Float32Array[], frame: number): number {
  const near = heads.flatMap((weights) => [...weights.subarray(Math.max(restingFrames, frame - 15), frame + 15)]);
  return near.reduce((sum, weight) => sum + weight, 0) / heads.length;
}

/** The frame at which each token starts, on the path through them in order that has the highest score. */
function bestPath(rows: readonly Float32Array[], frames: number): number[] {
  const entered = rows.map(() => new Uint8Array(frames));
  let before = new Float64Array(frames).fill(Number.NEGATIVE_INFINITY);
  for (const [token, row] of rows.entries()) {
    const best = new Float64Array(frames);
    for (let frame = 0; frame < frames; frame += 1) {
      const stay = frame > 0 ? (best[frame - 1] as number) : token === 0 ? 0 : Number.NEGATIVE_INFINITY;
      const enter = token > 0 ? (before[Math.max(0, frame - 1)] as number) : Number.NEGATIVE_INFINITY;
      best[frame] = Math.max(stay, enter) + (row[frame] as number);
      (entered[token] as Uint8Array)[frame] = Number(enter > stay);
    }
    before = best;
  }
  const starts = rows.map(() => 0);
  for (let [token, frame] = [rows.length - 1, frames - 1]; token > 0 && frame > 0; frame -= 1)
    if (entered[token]?.[frame]) starts[token--] = frame;
  return starts;
}

export function alignTokens(attention: readonly Float32Array[][], frames: number): TokenFrames[] {
  const rows = attention.map((heads) => scores(heads, frames));
  return bestPath(rows, frames).map((from, token, starts) => {
    const to = starts[token + 1] ?? frames;
    const middle = medianFrame(rows[token] as Float32Array, from, to);
    return { from, middle, to, focus: focusOn(attention[token] ?? [], middle) };
  });
}
