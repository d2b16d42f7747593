import type { Point, Size } from '../../media/geometry.js';
import {
  type Camera,
  cameraViews,
  clamp,
  contains,
  findLastSorted,
  intersectRanges,
  type PointerTrack,
} from '../model/index.js';
import { pictureBox } from '../plan/index.js';

/** A Ctrl+C this close to the end is the one that stopped the take. */
const stopSeconds = 0.5;

/** The track on the clock of a take that starts at `start` and lasts for `seconds`. */
export function trackFrom(track: PointerTrack, start: number, seconds: number): PointerTrack {
  const first = Math.max(
    0,
    findLastSorted(track.pointer, ([time]) => time <= start),
  );
  const during = <T extends { time: number }>(events: readonly T[]): T[] =>
    events.map((each) => ({ ...each, time: each.time - start })).filter(({ time }) => time >= 0 && time < seconds);
  return {
    ...track,
    pointer: track.pointer.slice(first).map(([time, x, y]) => [Math.max(0, time - start), x, y]),
    // Another monitor's clicks lie off this desktop.
    clicks: during(track.clicks).filter((click) =>
      contains({ x: 0, y: 0, ...track.desktop }, { ...click, width: 1, height: 1 }),
    ),
    keys: during(track.keys).filter(({ time, keys }) => keys.join('+') !== 'Ctrl+C' || time < seconds - stopSeconds),
    typing: intersectRanges({ from: start, to: start + seconds }, track.typing).map(({ from, to }) => ({
      from: from - start,
      to: to - start,
    })),
  };
}

/** The track in the pixels of the video that a camera made of the take. Clicks that it does not show are left out. */
export function trackThrough(
  track: PointerTrack,
  mode: Camera['mode'],
  { width, height, fps, frames }: Size & { fps: number; frames: number },
): PointerTrack {
  const { region } = track;
  const views = cameraViews({ ...track, mode }, fps, frames);
  const viewAt = (time: number): Camera['region'] => views[clamp(Math.round(time * fps), 0, frames - 1)] ?? region;
  const picture = pictureBox(region, { width, height });
  const placed = (time: number, x: number, y: number): Point => {
    const view = viewAt(time);
    return {
      x: picture.x + Math.floor(((x - view.x) * picture.width) / view.width),
      y: picture.y + Math.floor(((y - view.y) * picture.height) / view.height),
    };
  };
  return {
    ...track,
    desktop: { width, height },
    region: { x: 0, y: 0, width, height },
    pointer: track.pointer.map(([time, ...at]) => {
      const { x, y } = placed(time, ...at);
      return [time, x, y];
    }),
    clicks: track.clicks
      .filter((click) => contains(viewAt(click.time), { ...click, width: 1, height: 1 }))
      .map((click) => ({ ...click, ...placed(click.time, click.x, click.y) })),
  };
}
