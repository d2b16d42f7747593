// Whisper hears 30 s at a time. Only the speech goes in, so pauses cost nothing and it invents no words in them.
import { windowSeconds } from '../../../media/speech/whisper/audio.js';
import { intersectRanges, mergeRanges, type Range, type Word } from '../../model/index.js';
import { endsSentence } from '../../model/word-breaks.js';

/** Seconds kept on each side of speech, for faint words without a pitch. */
const margin = 0.5;
/** Whisper guesses at the words that a window's end cuts off, so those in its last seconds are heard again. */
const unsure = 2;

/** Parts of the audio, which are heard as one. */
export interface Window {
  parts: Range[];
  seconds: number;
  /** No speech follows it. */
  last: boolean;
}

export const withMargins = (speech: readonly Range[], duration: number): Range[] =>
  mergeRanges(
    speech.map(({ from, to }) => ({ from: Math.max(0, from - margin), to: Math.min(duration, to + margin) })),
  );

/** As much of the passages from `start` on as fits a window. */
export function windowIn(passages: readonly Range[], start: number): Window {
  const parts: Range[] = [];
  let seconds = 0;
  for (const { from, to } of intersectRanges({ from: start, to: Number.POSITIVE_INFINITY }, passages)) {
    const length = Math.min(to - from, windowSeconds - seconds);
    if (length > 0) parts.push({ from, to: from + length });
    seconds += length;
    if (length < to - from) return { parts, seconds, last: false };
  }
  return { parts, seconds, last: true };
}

/** The audio's time for one in a window. */
export function audioTime({ parts }: Window, time: number): number {
  let rest = time;
  for (const { from, to } of parts) {
    if (rest < to - from) return from + rest;
    rest -= to - from;
  }
  return parts.at(-1)?.to ?? 0;
}

/** A word on the audio's clock. One that spans a join belongs to the part that has most of it. */
export function placeWord(window: Window, { text, from, to }: Word): Word {
  const pieces = intersectRanges({ from: audioTime(window, from), to: audioTime(window, to) }, window.parts);
  const start = audioTime(window, from);
  const longest = pieces.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a), { from: start, to: start });
  return { text, ...longest };
}

/** Which of a window's words to keep, and where in it the next starts: after a sentence, if one ends late enough. */
export function settle(window: Window, words: readonly Word[]): { kept: Word[]; resume: number } {
  const sure = window.last ? [...words] : words.filter(({ to }) => to <= window.seconds - unsure);
  if (window.last) return { kept: sure, resume: window.seconds };
  // Speech that starts late in a window of music may go unheard, so such windows overlap by half.
  if (sure.length === 0) return { kept: [], resume: window.seconds / 2 };
  const sentence = sure.findLastIndex(({ text, to }) => endsSentence(text) && to > window.seconds / 2);
  const kept = sentence < 0 ? sure : sure.slice(0, sentence + 1);
  const [end, next] = [kept.at(-1)?.to ?? 0, words[kept.length]?.from];
  return { kept, resume: Math.max(1, next === undefined ? end + 0.1 : (end + next) / 2) };
}
