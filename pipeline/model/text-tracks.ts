import type { Range } from './timeline/time.js';

export interface Cue extends Range {
  /** WebVTT cue text: escaped, with no markup but italics, bold and underline. */
  markup: string;
  text: string;
}

export interface ChapterMark {
  from: number;
  title: string;
}

export type Chapter = ChapterMark & Range;

/** MP4 players and video sites both need the first chapter to start at 0. */
export function fromTheStart(chapters: readonly Chapter[]): Chapter[] {
  const [first, ...rest] = chapters;
  if (!first) return [];
  return first.from < 1 ? [{ ...first, from: 0 }, ...rest] : [{ from: 0, to: first.from, title: 'Start' }, ...chapters];
}
