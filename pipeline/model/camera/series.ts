import { clamp } from '../geometry/box.js';

// Smoothing of a number that has a value for each frame. `radius` counts frames.

function windowed(values: readonly number[], radius: number, combine: (nearby: number[]) => number): number[] {
  const at = (index: number): number => values[clamp(index, 0, values.length - 1)] ?? 0;
  return values.map((_, index) =>
    combine(Array.from({ length: 2 * radius + 1 }, (_, step) => at(index - radius + step))),
  );
}

export function blurred(values: readonly number[], radius: number): number[] {
  const weight = (step: number): number => (1 - Math.cos((Math.PI * (step + 1)) / (radius + 1))) / (2 * radius + 2);
  return windowed(values, radius, (nearby) => nearby.reduce((sum, value, step) => sum + value * weight(step), 0));
}

const spread = (values: readonly number[], radius: number): number[] =>
  windowed(values, radius, (nearby) => Math.max(...nearby));

/** A smooth series that is never below the values: it starts to rise early, and is up in time. */
export const easedOver = (values: readonly number[], radius: number): number[] =>
  blurred(spread(values, radius), radius);

/** The values with every dip that is shorter than twice the radius filled in. */
export function withoutDips(values: readonly number[], radius: number): number[] {
  const margin = Array<number>(radius).fill(0);
  return windowed(spread([...margin, ...values, ...margin], radius), radius, (nearby) => Math.min(...nearby)).slice(
    radius,
    radius + values.length,
  );
}
