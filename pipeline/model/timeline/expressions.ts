import type { Rate } from '../../../media/probe/facts.js';
import type { Range } from './time.js';

/** An ffmpeg expression whose value is `value` from `from` until the next case. The first also holds before. */
export interface Case {
  from: number;
  value: string | number;
}

/** A balanced tree of ifs: ffmpeg limits nesting to 100, and a thousand cuts cost ten tests a frame. */
export function piecewise(variable: string, cases: readonly Case[]): string {
  const middle = cases.length >> 1;
  if (middle === 0) return String(cases[0]?.value ?? 0);
  const [before, after] = [piecewise(variable, cases.slice(0, middle)), piecewise(variable, cases.slice(middle))];
  return `if(lt(${variable},${cases[middle]?.from}),${before},${after})`;
}

/** 1 inside the merged ranges, 0 outside. */
export function inRanges(variable: string, ranges: readonly Range[]): string {
  const edges = ranges.flatMap(({ from, to }) => [
    { from, value: 1 },
    { from: to, value: 0 },
  ]);
  return piecewise(variable, [{ from: 0, value: 0 }, ...edges.filter(({ from }) => Number.isFinite(from))]);
}

/** Flips between 0 and 1 at each whole number in the merged ranges. */
export function flipsAt(variable: string, ranges: readonly Range[]): string {
  let flips = 0;
  const cases = ranges.flatMap(({ from, to }) => {
    const before = flips;
    flips += to - from;
    return [
      { from, value: `mod(${variable}+(${before + 1 - from}),2)` },
      { from: to, value: flips % 2 },
    ];
  });
  return piecewise(variable, [{ from: 0, value: 0 }, ...cases]);
}

/** The number of the current frame, in filters that only tell its time. */
export const frameNumber = ({ num, den }: Rate): string => `floor(t*${num}/${den}+0.5)`;

/** The items at which `value` differs from that of the one before. */
export function changesOf<T>(items: readonly T[], value: (item: T) => unknown): T[] {
  const values = items.map((item) => JSON.stringify(value(item)));
  return items.filter((_, index) => values[index] !== values[index - 1]);
}

/**
 * An overlay filter that shows its second input at these places. At other times it is moved out of sight, because
 * "enable" goes by whichever input had a frame last.
 */
export function placeFilter(
  places: readonly (Range & { x: number | string; y: number | string })[],
  pixelFormat: string,
  rate: Rate,
): string {
  const hidden = { x: 100_000, y: places[0]?.y ?? 0 };
  const edges = [
    ...(places[0]?.from === 0 ? [] : [{ from: 0, ...hidden }]),
    ...places.flatMap((place, index) =>
      places[index + 1]?.from === place.to ? [place] : [place, { ...hidden, from: place.to, y: place.y }],
    ),
  ];
  const along = (key: 'x' | 'y'): string =>
    piecewise(
      frameNumber(rate),
      changesOf(edges, (edge) => edge[key]).map((edge) => ({ from: edge.from, value: edge[key] })),
    );
  const format = /rgb/.test(pixelFormat) ? 'rgb' : `yuv${/4(44|22)/.exec(pixelFormat)?.[0] ?? '420'}`;
  return `overlay=x='${along('x')}':y='${along('y')}':format=${format}`;
}
