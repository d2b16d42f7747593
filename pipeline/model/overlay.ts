import type { Size } from '../../media/geometry.js';
import type { Artwork } from '../../media/images/artwork.js';
import { eased } from './geometry/box.js';
import type { Range } from './timeline/time.js';

export type { Artwork };

/** From the bottom up. Those of the recording are in the pixels of its picture, and end at its edges. The rest are in the output's. */
export const layers = {
  recording: ['spotlight', 'image', 'outline', 'click', 'label', 'keys'],
  frame: ['style', 'webcam'],
  /** These stay bright through a fade or a transition. */
  top: ['caption'],
} as const;

export type Layer = (typeof layers)[keyof typeof layers][number];

/** An image and its place, in the output's frames `from` up to `to`. */
export interface Pose extends Range {
  artwork: Artwork;
  x: number;
  y: number;
  /** From 0 to 1. Changing it, or the place, costs no new image. */
  opacity?: number;
}

/** One thing that is drawn on the video. */
export interface Overlay {
  layer: Layer;
  /** The place is the middle of the image's bottom edge and not its top left corner, for images whose size is not known until they are drawn. */
  standing?: boolean;
  /** In order, and never at the same time. */
  poses: Pose[];
}

/** A file of images for an overlay filter to read in turn. `key` names the file, and is a hash of the rest. */
export interface Sheet {
  key: string;
  /** Each has a clear margin at its left and top. All are padded to the size of the largest. */
  cells: { artwork: Artwork; margin?: Size }[];
  standing?: boolean;
}

const easeSeconds = 0.25;

/** Splits what shows without a break into single frames at its ends, over which it eases in and out. No frame is left blank. */
export function withEasing<T extends Range>(
  ranges: readonly T[],
  fps: number,
  /** Frames at which it starts or ends at once. */
  abrupt: readonly number[] = [],
): (T & { opacity: number })[] {
  const runs: T[][] = [];
  for (const range of ranges) {
    if (runs.at(-1)?.at(-1)?.to === range.from) runs.at(-1)?.push(range);
    else runs.push([range]);
  }
  return runs.flatMap((run) => {
    const [start, end] = [run[0]?.from ?? 0, run.at(-1)?.to ?? 0];
    const length = Math.min(Math.floor(easeSeconds * fps - 0.01), Math.floor((end - start) / 3));
    const full = {
      from: abrupt.includes(start) ? start : start + length,
      to: abrupt.includes(end) ? end : end - length,
    };
    // The upper half of the curve starts briskly and settles softly.
    const level = (step: number): number => Number((2 * eased(0.5 + step / (2 * length + 2)) - 1).toFixed(3));
    return run.flatMap((range) => {
      const parts: (T & { opacity: number })[] = [];
      for (let from = range.from; from < range.to; from = parts.at(-1)?.to ?? range.to) {
        if (from < full.from) parts.push({ ...range, from, to: from + 1, opacity: level(from - start + 1) });
        else if (from < full.to) parts.push({ ...range, from, to: Math.min(full.to, range.to), opacity: 1 });
        else parts.push({ ...range, from, to: from + 1, opacity: level(end - from) });
      }
      return parts;
    });
  });
}
