import type { Hold } from './timeline/holds.js';
import { findLastSorted, intersectRanges, mergeRanges, without } from './timeline/ranges.js';
import type { Range } from './timeline/time.js';
import type { ClipTime, KeptRange } from './timeline/timeline.js';

/** `ranges`, with the parts that lie in `changes` made faster by those ranges' speed. The changes must not overlap. */
function withSpeeds(ranges: readonly KeptRange[], changes: readonly KeptRange[]): KeptRange[] {
  const sorted = changes.toSorted((a, b) => a.from - b.from);
  return ranges.flatMap((range) => {
    const factorAt = (time: number): number => sorted[findLastSorted(sorted, ({ from }) => from <= time)]?.speed ?? 1;
    const changed = intersectRanges(range, sorted).map((part) => ({
      ...part,
      speed: range.speed * factorAt(part.from),
    }));
    return [...without(range, sorted), ...changed].sort((a, b) => a.from - b.from);
  });
}

/** What an edit does to a clip's time. */
export interface TimeChange extends Pick<ClipTime, 'utterances' | 'moves'> {
  /** Nothing outside it shows. */
  within?: Partial<Range>;
  /** Only these show, in this order. */
  keep?: readonly Range[];
  cut?: readonly Range[];
  speed?: readonly KeptRange[];
  holds?: readonly Hold[];
  /** The seconds by which the clip overlaps the one before. */
  overlap?: number;
}

/** The stretches of source time that are left after these changes, in order. */
export function keptRanges(changes: readonly TimeChange[], duration: number): KeptRange[] {
  const { from = 0, to = duration } = changes.find(({ within }) => within)?.within ?? {};
  // A range that reaches the end becomes open-ended, so that the source's frame count decides where it stops.
  const opened = <T extends Range>(range: T): T => ({
    ...range,
    to: range.to >= duration - 0.001 ? Number.POSITIVE_INFINITY : range.to,
  });
  const cuts = mergeRanges(changes.flatMap(({ cut = [] }) => cut.map(opened)));
  const kept = (changes.find(({ keep }) => keep)?.keep ?? [{ from, to }]).flatMap((range) =>
    without(opened({ from: Math.max(from, range.from), to: Math.min(to, range.to), speed: 1 }), cuts),
  );
  return changes.reduce((ranges, { speed = [] }) => withSpeeds(ranges, speed.map(opened)), kept);
}

export const clipTime = (changes: readonly TimeChange[], duration: number): ClipTime => ({
  ranges: keptRanges(changes, duration),
  holds: changes.flatMap(({ holds = [] }) => holds),
  overlap: changes.find(({ overlap }) => overlap)?.overlap,
  utterances: changes.find(({ utterances }) => utterances)?.utterances,
  moves: changes.find(({ moves }) => moves)?.moves,
});

/** How long a clip plays, before it is rounded to frames or waits for a voice. `duration` is that of its source. */
export function clipSeconds({ ranges, holds = [] }: ClipTime, duration: number): number {
  const moving = ranges.reduce((sum, { from, to, speed }) => sum + (Math.min(to, duration) - from) / speed, 0);
  return holds.reduce((sum, hold) => sum + hold.duration, moving);
}
