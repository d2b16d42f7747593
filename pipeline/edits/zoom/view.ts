import type { Box } from '../../../media/geometry.js';
import { eased, fitBox, sameBox } from '../../model/geometry/box.js';
import type { Range } from '../../model/timeline/time.js';

export interface Zoom extends Box, Range {
  ease?: number;
  /** For a region that moves. */
  cornerAt?(time: number): Pick<Box, 'x' | 'y'>;
}

export const usualEase = 0.5;

type Timing = Pick<Zoom, 'from' | 'to' | 'ease'>;

const easeSeconds = ({ from, to, ease = usualEase }: Timing): number => Math.max(1e-6, Math.min(ease, (to - from) / 2));

/** The times at which the view is on its way to or from a zoom's region. */
export const zoomMoves = (zooms: readonly Timing[]): Range[] =>
  zooms.flatMap((zoom) => [
    ...(zoom.from > 0 ? [{ from: zoom.from, to: zoom.from + easeSeconds(zoom) }] : []),
    ...(zooms.some(({ from }) => from === zoom.to) ? [] : [{ from: zoom.to - easeSeconds(zoom), to: zoom.to }]),
  ]);

/** The view at a time: `base`, or on its way to or from a zoom's region, which is widened to the base's shape. */
export function zoomed(base: Box, zooms: readonly Zoom[], time: number, bounds: Box): Box {
  const view = { ...base };
  for (const zoom of zooms) {
    if (time < zoom.from) continue;
    // A zoom that starts where this one ends takes over directly, without going out in between.
    const next = zooms.find(({ from }) => from === zoom.to);
    const arrived = zoom.from === 0 ? 1 : eased((time - zoom.from) / easeSeconds(zoom));
    const staying = next
      ? 1 - eased((time - next.from) / easeSeconds(next))
      : eased((zoom.to - time) / easeSeconds(zoom));
    const width = Math.max(zoom.width, (zoom.height * base.width) / base.height);
    const { x, y } = zoom.cornerAt?.(time) ?? zoom;
    const corner = {
      x: x - (width - zoom.width) / 2,
      y: y - ((width * base.height) / base.width - zoom.height) / 2,
    };
    const target = fitBox(base, { ...corner, width }, bounds);
    for (const key of ['x', 'y', 'width'] as const) view[key] += arrived * staying * (target[key] - base[key]);
  }
  return sameBox(view, base) ? base : fitBox(base, view, bounds);
}
