import { type LineImage, margin } from '../screen/line-images.js';

interface Columns {
  left: number;
  right: number;
}

/**
 * Narrows some columns of a line to leave out a window's border or a block cursor at their ends.
 * Either outweighs the letters in a template, which would then match any other text beside a border or a cursor.
 */
export function lettersOnly({ pixels, background, contrast, height }: LineImage, { left, right }: Columns): Columns {
  const isFilled = (rows: LineImage['pixels'], x: number): boolean =>
    rows.every((row) => Math.abs((row[margin + x] ?? background) - background) > 0.3 * contrast);
  const ownRows = pixels.slice(margin + 1, margin + height - 1);
  const reach = Math.min(Math.ceil(1.2 * height), Math.floor((right - left) / 3));
  const inset = (columnAt: (step: number) => number): number => {
    const steps = Array.from({ length: reach + 1 }, (_, index) => index - 1);
    // No letter reaches through the margins above and below its line, and no stroke is as wide as a cursor.
    const border = steps.filter((step) => step < height / 2 && isFilled(pixels, columnAt(step)));
    const filled = steps.filter((step) => isFilled(ownRows, columnAt(step)));
    const first = filled[0] ?? height;
    const run = filled.filter((step, index) => step === first + index);
    const isCursor = first < height / 2 && run.length >= Math.max(4, height / 3);
    return ((isCursor ? run : border).at(-1) ?? -2) + 2;
  };
  return { left: left + inset((step) => left + step), right: right - inset((step) => right - 1 - step) };
}
