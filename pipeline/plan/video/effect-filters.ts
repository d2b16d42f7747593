import type { Box, Size } from '../../../media/geometry.js';
import type { Rate } from '../../../media/probe/facts.js';
import { findLastSorted, frameNumber, piecewise, union } from '../../model/index.js';
import type { Effects } from './effects.js';
import type { FrameState } from './framing-filters.js';

/** Crops and scales each frame by its own view. `arriving` holds the numbers of the frames that come, in order. */
function scaledViews(views: Effects['views'], size: Size, rate: Rate, arriving: readonly number[]): string[] {
  const used = views.map(({ box }) => box).reduce(union);
  // zoompan keeps its input's shape, so the input is given the shape of the views.
  const width = Math.max(used.width, Math.ceil((used.height * size.width) / size.height));
  const height = Math.max(used.height, Math.ceil((width * size.height) / size.width));
  // zoompan numbers its frames afresh. Its time therefore tells a frame's place among those that came.
  const byPlace = (value: (box: Box) => string | number): string =>
    piecewise(
      `time*${rate.num}/${rate.den}`,
      views.map(({ from, box }) => ({
        from: findLastSorted(arriving, (frame) => frame < from) + 0.5,
        value: value(box),
      })),
    );
  const zoom = byPlace((box) => Math.min(width / (box.width + 0.001), height / (box.height + 0.001)).toFixed(9));
  const places = arriving.flatMap((frame, place) =>
    arriving[place - 1] === frame - 1 ? [] : [{ from: place, value: `N+${frame - place}` }],
  );
  return [
    `crop=${used.width}:${used.height}:${used.x}:${used.y}`,
    `pad=${width}:${height}`,
    `zoompan=z='${zoom}':x='${byPlace(({ x }) => x - used.x)}':y='${byPlace(({ y }) => y - used.y)}':d=1:fps=${rate.num}/${rate.den}:s=${size.width}x${size.height}`,

    `setpts='${piecewise('N', places)}'`,
  ];
}

/** The filters on the source's frames, and then their views, scaled to `size`. */
export function effectFilters(
  { onSource, views }: Effects,
  source: FrameState,
  size: Size,
  rate: Rate,
  arriving: () => number[],
): string[] {
  const scales = views.some(({ box }) => box.width !== size.width || box.height !== size.height);
  const corner = (key: 'x' | 'y'): string =>
    piecewise(
      frameNumber(rate),
      views.map(({ from, box }) => ({ from, value: box[key] })),
    );
  const cropped = size.width !== source.width || size.height !== source.height;
  return [
    ...onSource.flatMap(({ filters }) => filters(source.pixels.format)),
    ...(scales
      ? scaledViews(views, size, rate, arriving())
      : cropped
        ? [`crop=${size.width}:${size.height}:x='${corner('x')}':y='${corner('y')}'`]
        : []),
  ];
}

/** Colour at half resolution can be cropped only at even pixels, and would make a moving view shake. */
export function needsFullChroma({ views }: Effects, size: Size): boolean {
  return (
    views.length > 1 ||
    views.some(({ box }) => box.width !== size.width || (box.x | box.y | box.width | box.height) % 2 === 1)
  );
}
