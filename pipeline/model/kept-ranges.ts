import type { ClipSpec } from './job.js';
import { findLastSorted, intersectRanges, mergeRanges, without } from './timeline/ranges.js';
import type { Range } from './timeline/time.js';
import type { KeptRange } from './timeline/timeline.js';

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

/** The stretches of source time that a clip shows, in order. `idle` is what tightening shortens. */
export function keptRanges(spec: ClipSpec, duration: number, idle: readonly Range[] = []): KeptRange[] {
  const { from = 0, to = duration, cut = [], cutList, speed = [], tighten } = spec;
  // A range that reaches the end becomes open-ended, so that the source's frame count decides where it stops.
  const opened = <T extends Range>(range: T): T => ({
    ...range,
    to: range.to >= duration - 0.001 ? Number.POSITIVE_INFINITY : range.to,
  });
  const cuts = mergeRanges([...cut, ...(cutList?.cut ?? []), ...(tighten?.speed ? [] : idle)].map(opened));
  const kept = (cutList?.keep ?? [{ from, to }]).flatMap((range) =>
    without(opened({ from: Math.max(from, range.from), to: Math.min(to, range.to), speed: 1 }), cuts),
  );
  const hurried = idle.map((range) => opened({ ...range, speed: tighten?.speed ?? 1 }));
  return withSpeeds(withSpeeds(kept, speed.map(opened)), tighten?.speed ? hurried : []);
}
