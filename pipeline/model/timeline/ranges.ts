import type { Range } from './time.js';

/** The same coverage as sorted ranges that neither touch nor overlap. */
export function mergeRanges(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const { from, to } of ranges.filter((range) => range.to > range.from).sort((a, b) => a.from - b.from)) {
    const last = result.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else result.push({ from, to });
  }
  return result;
}

export const totalLength = (ranges: readonly Range[]): number =>
  ranges.reduce((sum, { from, to }) => sum + to - from, 0);

/** The index of the last item that passes a test which the items pass up to some point, or -1. */
export function findLastSorted<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [-1, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (passes(items[middle] as T)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The ranges, which are in order, that touch `range`. */
export const touching = <T extends Range>(ranges: readonly T[], range: Range): T[] =>
  ranges.slice(
    findLastSorted(ranges, ({ to }) => to <= range.from) + 1,
    findLastSorted(ranges, ({ from }) => from < range.to) + 1,
  );

/** The first frame of each range, and the first after it. */
export const edgeFrames = (ranges: readonly Range[]): Range[] =>
  ranges.flatMap(({ from, to }) => [from, to].map((at) => ({ from: at, to: at + 1 })));

/** The parts of merged `ranges` that lie inside `range`. */
export function intersectRanges(range: Range, ranges: readonly Range[]): Range[] {
  return touching(ranges, range).map(({ from, to }) => ({
    from: Math.max(from, range.from),
    to: Math.min(to, range.to),
  }));
}

/** What is left of `range` without the merged `cuts`. */
export function without<T extends Range>(range: T, cuts: readonly Range[]): T[] {
  const edges = [range.from, ...intersectRanges(range, cuts).flatMap(({ from, to }) => [from, to]), range.to];
  const rest: T[] = [];
  for (let index = 0; index < edges.length; index += 2) {
    const [from = 0, to = 0] = edges.slice(index, index + 2);
    if (to > from) rest.push({ ...range, from, to });
  }
  return rest;
}

/** Deals ranges into as few lanes as it can, in each of which they are in order and do not overlap. */
export function dealIntoLanes<T extends Range>(ranges: readonly T[]): T[][] {
  const lanes: T[][] = [];
  for (const range of ranges.toSorted((a, b) => a.from - b.from))
    lanes.find((lane) => (lane.at(-1)?.to ?? 0) <= range.from)?.push(range) ?? lanes.push([range]);
  return lanes;
}
