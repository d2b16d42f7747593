import * as z from 'zod';
import { either, list, measure, optional } from '../../../fields/index.js';
import { limits } from '../../../media/limits.js';
import type { Range } from '../../model/index.js';
import { type Anchored, anchorFaults, anchorShape } from '../anchor.js';
import { rangeShape, time, timed, timedBox } from '../fields.js';
import { reporting } from '../kind.js';
import type { OnStep } from '../on-step.js';
import type { Zoom } from './view.js';

export const [leastZoom, mostZoom] = [1.1, 8];

export type ZoomOnWords = Anchored & OnStep & Range & { scale?: number; ease?: number };

export const zoomFactor = measure({
  advice: `Give a factor from ${leastZoom} to ${mostZoom}, such as 2 or 1.5x.`,
  min: leastZoom,
  max: mostZoom,
  units: [[/^[x×]$/i, 1]],
});

const onWords = timed(
  z
    .strictObject({ ...anchorShape, ...rangeShape, scale: optional(zoomFactor), ease: optional(time) })
    .superRefine(reporting(anchorFaults))
    .refine(
      ({ on, within, nth }) => (on ?? within ?? nth) !== undefined,
      'says nothing to zoom in on. Give "on" some words, or write a box.',
    ),
);

const isAuto = (input: unknown): boolean => typeof input === 'string' && /^\s*auto\s*$/i.test(input);

function entryFor(input: unknown): z.ZodType<Zoom | ZoomOnWords> {
  if (isAuto(input))
    return z.never(
      'is "auto", which cannot go with other zooms. To add to its zooms, paste those that --dry-run prints.',
    );
  if (typeof input === 'string' && /^\s*\p{L}/u.test(input))
    return z.never('is no box. Write X,Y,WxH in pixels, "auto", or { on: "your words" }.');
  if (typeof input !== 'object' || input === null) return timedBox({});
  if (!('x' in input || 'width' in input)) return onWords;
  return 'on' in input
    ? z.never('has both a box and "on". Keep one, and use "scale" to size a zoom on words.')
    : timedBox({ ease: optional(time) });
}

/** `auto`, or a list of zooms on boxes and on words. */
export const writtenZooms = either<'auto' | (Zoom | ZoomOnWords)[]>((input) =>
  [input].flat().length === 1 && [input].flat().every(isAuto)
    ? z.unknown().transform(() => 'auto' as const)
    : list(either(entryFor), limits.effects),
);
