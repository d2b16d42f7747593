import { expect, test } from 'vitest';
import { lettersOnly } from '../../../../pipeline/analysis/scan/follow/letters-only.js';
import { margin } from '../../../../pipeline/analysis/scan/screen/line-images.js';

const [width, height] = [100, 18];
const inLine = (y) => y >= 0 && y < height;

/** The columns that are kept of a line of tall strokes from 10 to 80, with some other ink. */
function kept(isInk) {
  const isStroke = (x, y) => x >= 10 && x < 80 && x % 6 < 2 && inLine(y);
  const pixels = Array.from({ length: height + 2 * margin }, (_, row) =>
    Uint8Array.from({ length: width + 2 * margin }, (_, column) =>
      [isStroke, isInk].some((each) => each(column - margin, row - margin)) ? 220 : 20,
    ),
  );
  const { left, right } = lettersOnly(
    { pixels, width, height, background: 20, contrast: 200 },
    { left: 0, right: width },
  );
  return [left, right];
}

test.each([
  ['tall letters at its ends', (x, y) => (x < 2 || x >= 98) && inLine(y), [0, 100]],
  ["a window's right side", (x) => x >= 99, [0, 98]],
  ['a thin border on the left', (x) => x === 1, [3, 100]],
  ['a block cursor', (x, y) => x >= 85 && x < 96 && inLine(y), [0, 84]],
])('a template of a line with %s holds its letters alone', (_, isInk, columns) => {
  expect(kept(isInk)).toEqual(columns);
});
