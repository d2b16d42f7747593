// Times tokens by where the decoder listens as it writes them.

/** Each head's weights as standard scores among the tokens, averaged over the heads. A row for each token. */
function scores(attention: readonly Float32Array[][], frames: number): Float32Array[] {
  const rows = attention.map(() => new Float32Array(frames));
  for (const head of attention[0]?.keys() ?? []) {
    const weights = attention.map((heads) => heads[head] as Float32Array);
    for (let frame = 0; frame < frames; frame += 1) {
      let [sum, squares] = [0, 0];
      for (const row of weights) {
        sum += row[frame] as number;
        squares += (row[frame] as number) ** 2;
      }
      const mean = sum / weights.length;
      const spread = Math.sqrt(Math.max(1e-20, squares / weights.length - mean ** 2));
      for (const [token, row] of rows.entries())
        row[frame] = (row[frame] as number) + ((weights[token]?.[frame] as number) - mean) / spread;
    }
  }
  return rows;
}

/** The frame at which each token starts, on the path through them in order that has the highest score. */
export function alignTokens(attention: readonly Float32Array[][], frames: number): number[] {
  const rows = scores(attention, frames);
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
