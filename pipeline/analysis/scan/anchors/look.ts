import type { Box } from '../../../../media/geometry.js';
import { grown, union } from '../../../model/index.js';
import { type Cell, likeness, makeTemplate, type Template } from '../follow/template.js';
import { cropped, type Frame, frameWidth, measureTone, rowAt } from '../screen/frame.js';
import { margin } from '../screen/line-images.js';
import type { Span } from '../text/rows.js';

/** How some words are drawn. The template is their ink and a rim of one pixel. */
export interface Look {
  template: Template;
  /** The empty columns to its left and right, by which a word differs from the start or end of a longer one. */
  clear: [number, number];
}

/** Whether a look shows: `whole`, or `touched` by something small, such as the pointer or a caret. */
export interface Fit {
  state: 'whole' | 'touched';
  /** The correlation of all of it, and of its least alike character. */
  score: number;
  worst: number;
}

/** The least correlations. Text that scrolls by half a pixel, or in a lossy file, stays above them. */
export const least = { whole: 0.7, cell: 0.6, touched: 0.4 };

/** The lines of a row on one canvas, with where each character starts and ends on it. */
function drawRow({ row, from, to }: Span): { canvas: Frame; box: Box; lefts: number[]; rights: number[] } {
  const [lefts, rights] = [[] as number[], [] as number[]];
  const lines = row.lines.filter(({ x, reading }) => {
    const start = lefts.length;
    lefts.push(...reading.lefts.map((left) => x + left), Number.NaN);
    rights.push(...reading.rights.map((right) => x + right), Number.NaN);
    return start < to && lefts.length - 1 > from;
  });
  const box = lines.map((line) => grown(line, margin)).reduce(union);
  const canvas = Array.from({ length: box.height }, () =>
    new Uint8Array(box.width).fill(lines[0]?.image.background ?? 0),
  );
  for (const { x, y, image } of lines)
    for (const [down, pixels] of image.pixels.entries())
      canvas[y - margin - box.y + down]?.set(pixels, x - margin - box.x);
  return { canvas, box, lefts: lefts.map((x) => x - box.x), rights: rights.map((x) => x - box.x) };
}

/** The look of a span of a row, and where its template lies in the frame. */
export function cutLook(span: Span): { look: Look; box: Box } | undefined {
  const { canvas, box, lefts, rights } = drawRow(span);
  const { text } = span.row;
  const [start, end] = [lefts[span.from] ?? 0, rights[span.to - 1] ?? 0];
  const rough = {
    x: Math.max(0, start - 2),
    y: 0,
    width: Math.min(box.width - start, end - start + 4),
    height: box.height,
  };
  const { background, contrast } = measureTone(cropped(canvas, rough));
  const isInk = (value: number): boolean => Math.abs(value - background) > 0.35 * contrast;
  const body = canvas.slice(margin, -margin);
  const counts = Array.from({ length: box.width }, (_, x) => body.filter((row) => isInk(row[x] ?? background)).length);
  // OCR places a letter only roughly, so beside punctuation the words end at the emptiest column near it.
  const boundary = (index: number, spaced: number): number => {
    if (!text[index - 1]?.trim() || !text[index]?.trim()) return spaced;
    const guess = Math.round(((rights[index - 1] ?? 0) + (lefts[index] ?? 0)) / 2);
    const cost = (x: number): number => (counts[x] ?? 99) + (6 * Math.abs(x - guess)) / body.length;
    const near = counts.map((_, x) => x).filter((x) => Math.abs(x - guess) < body.length / 2);
    return near.sort((a, b) => cost(a) - cost(b))[0] ?? guess;
  };
  const [from, to] = [boundary(span.from, start), boundary(span.to, end)];
  const left = counts.findIndex((count, x) => x >= from && count > 0);
  const right = counts.findLastIndex((count, x) => x < to && count > 0) + 1;
  const inked = body.map((row) => row.subarray(left, right).some(isInk));
  const [top, bottom] = [margin + inked.indexOf(true), margin + inked.lastIndexOf(true) + 1];
  if (left < 0 || right <= left || bottom - top < 4) return undefined;
  const own = grown({ x: left, y: top, width: right - left, height: bottom - top }, 1);
  const reach = Math.round(0.4 * (bottom - top));
  const clearFrom = (x: number, step: number): number => {
    let count = 0;
    while (count < reach && !counts[x + step * (count + 1)]) count += 1;
    return count;
  };
  const template = makeTemplate(cropped(canvas, own), { kind: 'text', hint: '', length: 0 }, 'whole');
  return {
    look: { template, clear: [clearFrom(left - 1, -1), clearFrom(right, 1)] },
    box: { ...own, x: box.x + own.x, y: box.y + own.y },
  };
}

export const wholeLikeness = ({ template }: Look, frame: Frame, x: number, y: number): number =>
  likeness(template, frame, x, y, { from: 0, to: template.width }, 0, template.height);

/** Whether something reaches into some columns of a box from above or below, as a pointer or a caret does but no letter. */
function isReachedInto(frame: Frame, box: Box, { from, to }: Cell, contrast: number): boolean {
  const standsOut = (y: number): boolean => {
    const row = rowAt(frame, y);
    const part = (left: number, right: number): Uint8Array =>
      row.slice(Math.max(0, box.x + left), Math.max(0, box.x + right));
    const around = part(-box.height / 2, box.width + box.height / 2).sort();
    const usual = around[around.length >> 1] ?? 0;
    return part(from - box.height / 2, to + box.height / 2).some((value) => Math.abs(value - usual) > 0.3 * contrast);
  };
  return [box.y - 1, box.y + box.height].some((y, below) => standsOut(y) && standsOut(y + (below ? 1 : -1)));
}

/** How a look fits a place, if it does. With `covered`, a short word may be wholly under the pointer. */
export function fitAt(look: Look, frame: Frame, x: number, y: number, covered = false): Fit | undefined {
  const { template, clear } = look;
  const { width, height, cells } = template;
  if (x < -1 || y < -1 || x + width > frameWidth(frame) + 1 || y + height > frame.length + 1) return undefined;
  const score = wholeLikeness(look, frame, x, y);
  if (score < least.touched / 2 && !covered) return undefined;
  const scores = cells.map((cell) => likeness(template, frame, x, y, cell, 0, height));
  const unlike = cells.filter((_, index) => (scores[index] ?? 0) < least.cell);
  if (score < least.touched && unlike.length > cells.length / 2 && !covered) return undefined;
  const box = { x, y, width, height };
  const { background, contrast } = measureTone(cropped(frame, box));
  const rows = frame.slice(Math.max(0, y + 1), y + height - 1);
  const flanks = [
    { from: -clear[0], to: 0 },
    { from: width, to: width + clear[1] },
  ].filter(({ from, to }) => {
    const hasInk = (row: Uint8Array): boolean =>
      row
        .subarray(Math.max(0, x + from), Math.max(0, x + to))
        .some((value) => Math.abs(value - background) > 0.55 * contrast);
    return rows.filter(hasInk).length >= 2;
  });
  const worst = Math.min(...scores);
  const isTouched = (cell: Cell): boolean => isReachedInto(frame, box, cell, contrast);
  if (score >= least.whole && unlike.length + flanks.length === 0) {
    const marred = cells.filter((_, index) => (scores[index] ?? 0) < Math.max(...scores) - 0.08);
    return { state: marred.some(isTouched) ? 'touched' : 'whole', score, worst };
  }
  const other = cells.filter((_, index) => (scores[index] ?? 0) < least.touched);
  return [...unlike, ...flanks].some(isTouched) && [...other, ...flanks].every(isTouched)
    ? { state: 'touched', score, worst }
    : undefined;
}
