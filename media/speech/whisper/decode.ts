import type { Model, State } from './model.js';

export interface Decoded {
  tokens: number[];
  /** For each token, and for the end. */
  attention: Float32Array[][];
  /** The mean log probability of the tokens and the end. */
  confidence: number;
}

/** The probability of each token. */
export function probabilities(logits: Float32Array): (token: number) => number {
  let [peak, sum] = [Number.NEGATIVE_INFINITY, 0];
  for (let at = 0; at < logits.length; at += 1) peak = Math.max(peak, logits[at] as number);
  for (let at = 0; at < logits.length; at += 1) sum += Math.exp((logits[at] as number) - peak);
  return (token) => Math.exp((logits[token] as number) - peak) / sum;
}

/** How many of the last tokens only repeat those before them, if that is more than a speaker would. */
export function loopLength(tokens: readonly number[]): number {
  for (let period = 1; 3 * period <= tokens.length; period += 1) {
    let repeated = 0;
    while (repeated + period < tokens.length && tokens.at(-1 - repeated) === tokens.at(-1 - repeated - period))
      repeated += 1;
    if (repeated >= Math.max(20, 3 * period)) return repeated;
  }
  return 0;
}

/** Takes the likeliest allowed token each time, until `end`, a loop or `limit` tokens in all. */
export async function decodeGreedily(
  model: Model,
  start: State,
  { allowed, end, limit }: { allowed: Uint8Array; end: number; limit: number },
): Promise<Decoded> {
  const [tokens, attention]: [number[], Float32Array[][]] = [[], []];
  let [state, total] = [start, 0];
  for (;;) {
    const { logits } = state;
    let best = end;
    for (let token = 0; token < end; token += 1)
      if ((logits[token] as number) > (logits[best] as number) && allowed[token]) best = token;
    attention.push(state.attention);
    total += Math.log(probabilities(logits)(best));
    const looped = loopLength(tokens);
    if (best === end || looped > 0 || state.length >= limit) {
      const kept = tokens.length - looped;
      return {
        tokens: tokens.slice(0, kept),
        attention: attention.slice(0, kept + 1),
        confidence: total / attention.length,
      };
    }
    tokens.push(best);
    state = await model.advance(state, [best]);
  }
}
