import type { Model, State } from './model.js';

export interface Decoded {
  /** The text, without the times in it. */
  tokens: number[];
  /** The mean log probability of the text's tokens. */
  confidence: number;
}

export interface Rules {
  /** For each token of text, whether it may be written. `end` is the token after them. */
  allowed: Uint8Array;
  end: number;
  /** The token for the time 0. There is one for each frame from there on. */
  firstTime: number;
  /** The most tokens in all, with those that the decoder has had already. */
  limit: number;
}

/** The first segment starts by this frame, so that no speech before it is passed over. */
const latestStart = 50;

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

function likeliest(logits: Float32Array, from: number, to: number, allowed?: Uint8Array): number {
  let best = to - 1;
  for (let token = from; token < to; token += 1)
    if ((logits[token] as number) > (logits[best] as number) && allowed?.[token] !== 0) best = token;
  return best;
}

/** Whisper writes segments, each between two times that never go back. Without those times it tends to skip sentences. */
function nextToken(logits: Float32Array, written: readonly number[], { allowed, end, firstTime }: Rules): number {
  if (written.length === 0) return likeliest(logits, firstTime, firstTime + latestStart + 1);
  const isTime = (token = firstTime): boolean => token >= firstTime;
  const text = likeliest(logits, 0, end + 1, allowed);
  const closed = isTime(written.at(-1));
  if (closed && isTime(written.at(-2))) return text;
  const earliest = (written.findLast((token) => isTime(token)) as number) + (closed ? 0 : 1);
  const other = closed ? end : text;
  // A time's chance is spread over its neighbours, so all of them together stand against the likeliest other token.
  const odds = logits.subarray(earliest).reduce((sum, logit) => sum + Math.exp(logit - (logits[other] as number)), 0);
  return odds > 1 ? likeliest(logits, earliest, logits.length) : other;
}

/** Takes the likeliest token each time, until the end, a loop or the limit. */
export async function decodeGreedily(model: Model, start: State, rules: Rules): Promise<Decoded> {
  const [written, tokens]: [number[], number[]] = [[], []];
  let [state, total, looped] = [start, 0, 0];
  while (looped === 0 && state.length < rules.limit) {
    const token = nextToken(state.logits, written, rules);
    if (token === rules.end) break;
    written.push(token);
    if (token < rules.end) {
      tokens.push(token);
      total += Math.log(probabilities(state.logits)(token));
      looped = loopLength(tokens);
    }
    state = await model.advance(state, [token]);
  }
  return {
    tokens: tokens.slice(0, tokens.length - looped),
    confidence: total / Math.max(1, tokens.length),
  };
}
