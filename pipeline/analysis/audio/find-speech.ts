import { intersectRanges, mergeRanges, type Range, type Speech } from '../../model/index.js';
import { noiseAndPeak } from '../tighten/silence.js';
import { power } from './channel-levels.js';

// A vowel has a pitch and holds its level. A key click dies away at once, and room noise has no pitch and does not vary.

export const speechRate = 8000;
export const speechWindow = 160;
const windowSeconds = speechWindow / speechRate;

export interface SpeechWindow {
  /** In dBFS. */
  level: number;
  /** From 0 for noise to 1 for a steady pitch. */
  voicing: number;
  /** The pitch's period in samples, or a multiple of it. */
  period: number;
}

/** Nothing fainter is taken for speech. */
const faintest = -68;
/** The periods of pitches from 400 Hz down to 65 Hz, in samples. */
const [shortestPeriod, longestPeriod] = [20, 123];

/** Measures the second of two windows, by how well it repeats what came a period before. */
export function measureWindow(pair: Float32Array): SpeechWindow {
  const square = (at: number): number => (pair[at] as number) ** 2;
  let energy = 0;
  for (let at = speechWindow; at < pair.length; at += 1) energy += square(at);
  const level = 10 * Math.log10(energy / speechWindow + 1e-12);
  let [best, earlier] = [{ voicing: 0, period: 0 }, energy];
  for (let period = 1; level > faintest && period <= longestPeriod; period += 1) {
    earlier += square(speechWindow - period) - square(pair.length - period);
    if (period < shortestPeriod) continue;
    let sum = 0;
    for (let at = speechWindow; at < pair.length; at += 1) sum += (pair[at] as number) * (pair[at - period] as number);
    const voicing = sum / Math.sqrt(energy * earlier + 1e-24);
    // Multiples of a period match nearly as well, so a longer one must be clearly better.
    if (voicing > best.voicing + (period > 1.3 * best.period ? 0.05 : 0)) best = { voicing, period };
  }
  return { level, ...best };
}

/** Whether two windows have nearly one pitch, give or take an octave. The ring of a knock on the desk wanders. */
function samePitch(a: SpeechWindow, b: SpeechWindow): boolean {
  const ratio = Math.max(a.period, b.period) / Math.min(a.period, b.period);
  return Math.abs(ratio / Math.round(ratio) - 1) < 0.08;
}

const levelsOf = (windows: readonly SpeechWindow[]): number[] => windows.map(({ level }) => level);
const spread = (levels: readonly number[]): number => Math.max(...levels) - Math.min(...levels);
const decays = (levels: readonly number[]): boolean =>
  levels.every((level, index) => index === 0 || level < (levels[index - 1] ?? 0) - 1);
const meanLevel = (levels: readonly number[]): number =>
  10 * Math.log10(levels.reduce((sum, level) => sum + power(level), 0) / levels.length);

/** Whether a vowel starts at this window: 80 ms with a pitch, which do not die away as a struck key does. */
function startsVowel(windows: readonly SpeechWindow[], at: number, threshold: number): boolean {
  const span = windows.slice(at, at + 4);
  if (span.length < 4 || !span.every(({ level, voicing }) => level > threshold && voicing > 0.65)) return false;
  if (!span.every((window, index) => samePitch(window, span[index - 1] ?? window))) return false;
  const levels = levelsOf(span);
  return !decays(levels) && spread(levels) < 10;
}

/** Whether a whisper starts here: 200 ms at one level, well above a moment in the seconds before and one in those after. */
function startsWhisper(levels: readonly number[], at: number, threshold: number): boolean {
  const span = levels.slice(at, at + 10);
  const lowest = Math.min(...span);
  if (span.length < 10 || lowest < threshold + 8 || spread(span) > 7) return false;
  const sides = [levels.slice(Math.max(0, at - 250), at), levels.slice(at + 10, at + 260)];
  return (
    sides.some(({ length }) => length > 0) &&
    sides.every((side) => side.length === 0 || Math.min(...side) < lowest - 12)
  );
}

/** A hum has a pitch too, so speech must stand above the noise. What is loud throughout is no noise. */
const thresholdOf = (levels: readonly number[]): number =>
  Math.max(faintest, Math.min(noiseAndPeak(levels).noise + 4, -32));

const seconds = (index: number): number => Number((index * windowSeconds).toFixed(2));
const inSeconds = ({ from, to }: Range): Range => ({ from: seconds(from), to: seconds(to) });

export function findSpeech(windows: readonly SpeechWindow[]): Speech {
  const levels = levelsOf(windows);
  const threshold = thresholdOf(levels);
  const vowels = [...levels.keys()].filter((at) => startsVowel(windows, at, threshold));
  const levelAt = (at: number): number => meanLevel(levels.slice(at, at + 4));
  const usual = vowels.length > 0 ? meanLevel(vowels.map(levelAt)) : -35;
  // What is far below the speaker is a breath, or a voice in another room.
  const starts = [
    ...vowels.filter((at) => levelAt(at) > usual - 32),
    ...[...levels.keys()].filter((at) => (levels[at] ?? 0) > usual - 12 && startsWhisper(levels, at, threshold)),
  ];
  const ranges = mergeRanges(starts.map((at) => ({ from: at, to: at + 4 })));
  const heard = ranges.flatMap(({ from, to }) => levels.slice(from, to));
  // Consonants have no pitch, so each range takes in up to 0.2 s of the sound on either side.
  const reach = (start: number, step: number): number => {
    let count = 0;
    while (count < 10 && (levels[start + step * count] ?? threshold) > threshold) count += 1;
    return count;
  };
  const words = mergeRanges(
    ranges.map(({ from, to }) => ({ from: from - reach(from - 1, -1), to: to + reach(to, 1) })),
  );
  return {
    ranges: words.map(inSeconds),
    level: heard.length > 0 ? Number(meanLevel(heard).toFixed(1)) : faintest,
  };
}

/** `ranges` include the `voiced` ones. */
export interface PossibleSpeech {
  ranges: Range[];
  voiced: Range[];
}

/**
 * All that may be speech, for a recogniser to judge. A hoarse or hurried voice seldom holds its pitch, so this takes any sound
 * that is somewhat voiced and does not die away, and all other sound within a second and a half of that.
 */
export function findPossibleSpeech(windows: readonly SpeechWindow[]): PossibleSpeech {
  const levels = levelsOf(windows);
  const threshold = thresholdOf(levels);
  const lasts = (at: number): boolean => {
    const span = windows.slice(at, at + 4);
    const voiced = span.length === 4 && span.every(({ level, voicing }) => level > threshold && voicing > 0.55);
    return voiced && !decays(levelsOf(span)) && spread(levelsOf(span)) < 12;
  };
  const spans = (starts: (at: number) => boolean, length: number): Range[] =>
    mergeRanges([...levels.keys()].filter(starts).map((at) => inSeconds({ from: at, to: at + length })));
  const sounds = spans((at) => (levels[at] ?? faintest) > threshold + 3, 1);
  const voiced = mergeRanges([...findSpeech(windows).ranges, ...spans(lasts, 4)]);
  const around = mergeRanges(voiced.map(({ from, to }) => ({ from: from - 1.5, to: to + 1.5 })));
  return { ranges: mergeRanges([...voiced, ...around.flatMap((range) => intersectRanges(range, sounds))]), voiced };
}
