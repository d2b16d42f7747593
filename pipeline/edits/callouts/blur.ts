import type { Box, Size } from '../../../media/geometry.js';
import type { Rate } from '../../../media/probe/facts.js';
import type { Range, Stretch } from '../../model/index.js';
import {
  changesOf,
  clamp,
  dealIntoLanes,
  edgeFrames,
  evenDown,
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

/** The size of a patch that holds each of these boxes. Colour at half resolution puts it at even pixels. */
function patchSize(places: readonly Box[], frame: Size): Size {
  const side = (start: 'x' | 'y', length: keyof Size): number =>
    Math.min(
      evenDown(frame[length]),
      evenDown(Math.max(...places.map((place) => (place[start] & 1) + place[length])) + 1),
    );
  return { width: side('x', 'width'), height: side('y', 'height') };
}

/** Filters that blur one patch, wherever it moves. */
function blurFilter(places: readonly Place[], frame: Size, name: string, format: string, rate: Rate): string {
  const { width, height } = patchSize(places, frame);
  const corners = places.map(({ from, to, x, y }) => ({
    ...{ from, to },
    x: evenDown(clamp(x, 0, frame.width - width)),
    y: evenDown(clamp(y, 0, frame.height - height)),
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
    // Without the copy, the patch would share the frame's memory, and overlay would copy the whole frame.
    `[patch${name}]crop=${width}:${height}:x='${along('x')}':y='${along('y')}',copy,${blurs.join(',')}[blurred${name}]`,
    `[sharp${name}][blurred${name}]${placeFilter(corners, format, rate)}`,
  ].join(';');
}

/** Blurs work on the source's frames, so that a zoom enlarges them with the rest. */
export const drawBlurs =
  (blurs: readonly Callout<'blur'>[]) =>
  (placed: PlacedClip, stretch: Stretch): StretchFilters => {
    const bySize = new Map<string, (Range & { places: Place[] })[]>();
    for (const blur of blurs) {
      const targets = targetsOf(blur, placed).map((box) =>
        blur.box ? box : { ...box, ...grown(box, box.height >> 1) },
      );
      const places = within(easedFor(blur, placed, onOutput(targets, placed.pieces)), stretch);
      const [first, last] = [places[0], places.at(-1)];
      if (!first || !last) continue;
      const size = JSON.stringify(patchSize(places, placed.source.facts.video));
      bySize.set(size, [...(bySize.get(size) ?? []), { from: first.from, to: last.to, places }]);
    }
    const lanes = [...bySize.values()].flatMap(dealIntoLanes).map((lane) => lane.flatMap(({ places }) => places));
    return {
      changes: edgeFrames(lanes.flat()),
      filters: (format) =>
        lanes.map((places, index) =>
          blurFilter(places, placed.source.facts.video, `blur${index}`, format, placed.rate),
        ),
      needsYuv: lanes.length > 0,
    };
  };
