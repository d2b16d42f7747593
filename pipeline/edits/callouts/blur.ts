import type { Box, Size } from '../../../media/geometry.js';
import type { Rate } from '../../../media/probe/facts.js';
import type { Range, Stretch } from '../../model/index.js';
import {
  changesOf,
  clamp,
  frameNumber,
  grown,
  inRanges,
  mergeRanges,
  onOutput,
  piecewise,
  placeFilter,
  within,
} from '../../model/index.js';
import type { PlacedClip, StretchFilters } from '../kind.js';
import { type Callout, easedFor, targetsOf } from './callout.js';

type Place = Box & Range & { opacity: number };

/** A blur eases in by these steps of strength. */
const strengths = [0.12, 0.3, 0.6, 1];

/** Filters that blur a patch of one size, wherever it moves. Colour at half resolution puts it at even pixels. */
function blurFilter(places: readonly Place[], frame: Size, name: string, format: string, rate: Rate): string {
  const even = (length: number): number => 2 * Math.floor(length / 2);
  const side = (start: 'x' | 'y', length: keyof Size): number =>
    Math.min(even(frame[length]), even(Math.max(...places.map((place) => (place[start] & 1) + place[length])) + 1));
  const [width, height] = [side('x', 'width'), side('y', 'height')];
  const corners = places.map(({ from, to, x, y }) => ({
    ...{ from, to },
    x: even(clamp(x, 0, frame.width - width)),
    y: even(clamp(y, 0, frame.height - height)),
  }));
  const n = frameNumber(rate);
  const along = (key: 'x' | 'y'): string =>
    piecewise(
      n,
      changesOf(corners, (corner) => corner[key]).map((corner) => ({ from: corner.from, value: corner[key] })),
    );
  const sigma = Math.max(4, Math.sqrt(frame.width * frame.height) / 100);
  const blurs = strengths.flatMap((strength, step) => {
    const frames = mergeRanges(places.filter(({ opacity }) => Math.floor(opacity * (strengths.length - 1)) === step));
    return frames.length > 0
      ? `gblur=sigma=${(sigma * strength).toFixed(2)}:steps=2:enable='${inRanges(n, frames)}'`
      : [];
  });
  return [
    `split[sharp${name}][patch${name}]`,
    `[patch${name}]crop=${width}:${height}:x='${along('x')}':y='${along('y')}',${blurs.join(',')}[blurred${name}]`,
    `[sharp${name}][blurred${name}]${placeFilter(corners, format, rate)}`,
  ].join(';');
}

/** Blurs work on the source's frames, so that a zoom enlarges them with the rest. */
export const drawBlurs =
  (blurs: readonly Callout<'blur'>[]) =>
  (placed: PlacedClip, stretch: Stretch): StretchFilters => {
    const lanes = blurs
      .map((blur) => {
        const targets = targetsOf(blur, placed).map((box) =>
          blur.box ? box : { ...box, ...grown(box, box.height >> 1) },
        );
        return within(easedFor(blur, placed, onOutput(targets, placed.pieces)), stretch);
      })
      .filter((places) => places.length > 0);
    return {
      changes: lanes.flat().flatMap(({ from, to }) => [from, to].map((at) => ({ from: at, to: at + 1 }))),
      filters: (format) =>
        lanes.map((places, index) =>
          blurFilter(places, placed.source.facts.video, `blur${index}`, format, placed.rate),
        ),
      needsYuv: lanes.length > 0,
    };
  };
