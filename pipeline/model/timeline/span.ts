/** Source frames `from` up to `to`, shown as `frames` output frames starting at output frame `at`. */
export interface Span {
  from: number;
  to: number;
  at: number;
  frames: number;
}

/** The source frame that an output frame of this span shows. */
export function sourceFrame({ from, to, at, frames }: Span, output: number): number {
  return from + Math.floor(((output - at) * (to - from)) / frames);
}

/** The first output frame of this span that shows `source` or a later frame. */
export function outputFrame({ from, to, at, frames }: Span, source: number): number {
  return at + Math.min(frames, Math.max(0, Math.ceil(((source - from) * frames) / (to - from))));
}
