import { mergeRanges, type Range, type Source, type TourStep, without } from '../../model/index.js';
import type { ZoomOnWords } from './spelling.js';
import type { Zoom } from './view.js';

/** Seconds for which the view moves to or from a step's element. */
const stepEase = 0.7;
/** Over a shorter time than this between two zooms, going out and in again would look like a bounce. */
const leastOut = 2;

/** As automatic zooms are printed, so that those which are pasted into a project still meet these. */
const rounded = (seconds: number): number => Number(seconds.toFixed(2));

/** Whether the view can stay where it is without hiding what a step does. */
const isQuiet = (step: TourStep): boolean =>
  step.kind === 'wait' ||
  step.kind === 'press' ||
  (step.kind === 'type' && !step.target) ||
  (step.kind === 'expect' && Boolean(step.brief || step.gone));

/** Gives the zooms of steps, which are in order and last as long as their elements show, the time to move in, out and between. */
export function withGlides<T extends ZoomOnWords>(
  zooms: readonly T[],
  steps: readonly TourStep[],
  { browser, facts }: Source,
): T[] {
  const starts = zooms.map(({ from, step = 0 }, index) =>
    Math.max(
      Math.min(from, browser?.steps[step]?.from ?? from),
      from - stepEase,
      Math.min(from, zooms[index - 1]?.to ?? 0),
    ),
  );
  return zooms.map((zoom, index) => {
    const [next, nextStart = Number.POSITIVE_INFINITY] = [zooms[index + 1], starts[index + 1]];
    const out = zoom.to + stepEase;
    const glides = next && nextStart - out < leastOut && steps.slice((zoom.step ?? 0) + 1, next.step).every(isQuiet);
    // A clip that ends during the move out ends zoomed in instead.
    const to = glides ? nextStart : Math.min(nextStart, out < facts.duration ? out : Number.POSITIVE_INFINITY);
    return { ...zoom, from: rounded(starts[index] ?? zoom.from), to: rounded(to), ease: stepEase };
  });
}

/** What is left of automatic zooms beside those of steps. One that comes close to a step's zoom glides into it. */
export function besideSteps(found: readonly Zoom[], ofSteps: readonly Range[]): Zoom[] {
  const taken = mergeRanges(ofSteps);
  const left = found.flatMap((zoom) =>
    without(zoom, taken).filter(({ from, to }) => to - from >= Math.min(zoom.to - zoom.from, leastOut)),
  );
  return left.map((zoom, index) => {
    const [earliest, latest] = [left[index - 1]?.to ?? 0, left[index + 1]?.from ?? Number.POSITIVE_INFINITY];
    const before = taken.findLast(({ to }) => to <= zoom.from && to >= earliest && zoom.from - to < leastOut / 2);
    const after = taken.find(({ from }) => from >= zoom.to && from <= latest && from - zoom.to < leastOut / 2);
    return { ...zoom, from: before?.to ?? zoom.from, to: after?.from ?? zoom.to };
  });
}
