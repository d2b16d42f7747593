import { mergeRanges } from '../../model/timeline/ranges.js';
import type { Range } from '../../model/timeline/time.js';

/** Sound is measured in windows this long. */
export const windowSeconds = 0.05;
/** Below this there is no signal at all, as from a noise gate or a synthetic voice. */
const nothing = -95;

const percentile = (sorted: readonly number[], share: number): number =>
  sorted[Math.floor(share * (sorted.length - 1))] ?? nothing;

/** The level in dBFS of a recording's own noise, and of its loudest sound that is more than a click. */
export function noiseAndPeak(levels: readonly number[]): { noise: number; peak: number } {
  const all = levels.toSorted((a, b) => a - b);
  const heard = all.filter((level) => level > nothing);
  const peak = all.at(-3) ?? nothing;
  // A microphone that was off for a while still has its noise in the rest: a steady level, well under the peak.
  const steady = percentile(heard, 0.25) - percentile(heard, 0.05) < 3 && percentile(heard, 0.15) < peak - 12;
  return { noise: Math.max(nothing, steady ? percentile(heard, 0.15) : percentile(all, 0.1)), peak };
}

function thresholdOf(levels: readonly number[]): number {
  const { noise, peak } = noiseAndPeak(levels);
  // A recording with one steady level is all hiss if it is faint, and all music if not.
  if (peak - noise < 6) return peak < -40 ? 0 : -40;
  return Math.min(-28, Math.max(peak - 50, Math.min(noise + 8, (noise + peak) / 2)));
}

/** When there is sound, in seconds. */
export function audioRanges(levels: readonly number[], threshold = thresholdOf(levels)): Range[] {
  return mergeRanges(
    levels.flatMap((level, index) =>
      level > threshold ? [{ from: index * windowSeconds, to: (index + 1) * windowSeconds }] : [],
    ),
  );
}
