import { h264, painted } from './make.js';

export const lossless = [...h264, '-qp', 0];

/** A still, mid-grey checkerboard, on which anything drawn or blurred shows. */
export const board = (
  name,
  { width = 320, height = 240, frames = 180, args = [...lossless, '-g', 30], ...rest } = {},
) =>
  painted(name, { frames, width, height, args, ...rest }, (pixels) => {
    for (let y = 0; y < height; y += 1)
      for (let x = 0; x < width; x += 1) pixels[y * width + x] = ((x >> 2) + (y >> 2)) & 1 ? 230 : 150;
  });

/** The box of the pixels of a frame that pass a test, as [left, top, right, bottom], or undefined. */
export function boxOf({ width, height }, passes) {
  let box;
  for (let y = 0; y < height; y += 1)
    for (let x = 0; x < width; x += 1)
      if (passes(y * width + x, x, y))
        box = box ? [Math.min(box[0], x), box[1], Math.max(box[2], x + 1), y + 1] : [x, y, x + 1, y + 1];
  return box;
}

export const changed = (frame, plain, least = 4) =>
  boxOf(frame, (at) => Math.abs(frame.pixels[at] - plain.pixels[at]) >= least);

/** `found`, with each number that is within `slack` of the wanted one replaced by that. */
export const near = (found, wanted, slack) =>
  found?.map((value, index) => (Math.abs(value - wanted[index]) <= slack ? wanted[index] : value));
