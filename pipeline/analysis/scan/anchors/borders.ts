import { findLines } from '../screen/find-lines.js';
import { cropped, type Frame, frameWidth } from '../screen/frame.js';
import { type LineImage, LineImages, margin } from '../screen/line-images.js';
import type { Line, Snapshot } from '../screen/screen.js';

// Buttons that stand side by side are found as one line, with their sides in it and a background each. Their words are
// read and boxed only roughly that way, so such a line is parted at its borders.

const leastStep = 24;

/** The columns at which an upright edge runs well past the text, both above and below. */
function borderColumns(pixels: Frame): number[] {
  const columns = Array.from({ length: frameWidth(pixels) - 2 }, (_, x) => x + 1);
  const isEdge = (x: number, y: number): boolean =>
    Math.abs((pixels[y]?.[x + 1] ?? 0) - (pixels[y]?.[x - 1] ?? 0)) > leastStep;
  const middle = pixels.length >> 1;
  const tall = columns.flatMap((x) => {
    let [top, bottom] = [middle, middle];
    while (isEdge(x, top - 1)) top -= 1;
    while (isEdge(x, bottom)) bottom += 1;
    return bottom - top >= 0.6 * pixels.length ? [{ x, top, bottom }] : [];
  });
  if (tall.length === 0) return [];
  const others = columns.filter((x) => tall.every((each) => Math.abs(each.x - x) > 3));
  const counts = pixels.map((_, y) => others.filter((x) => isEdge(x, y)).length);
  const dense = 0.3 * Math.max(...counts);
  const [first, end] = [
    counts.findIndex((count) => count >= dense),
    counts.findLastIndex((count) => count >= dense) + 1,
  ];
  // A bracket is as tall, but ends with its line.
  return tall
    .filter(({ top, bottom }) => top <= first - 2 && bottom >= end + 2)
    .filter(
      ({ top, bottom }) =>
        top < margin - 1 || bottom > pixels.length - margin + 1 || bottom - top > 2.2 * (end - first),
    )
    .map(({ x }) => x);
}

export class BorderSplitter {
  private readonly images = new LineImages();
  /** Places count from the whole line's corner. */
  private readonly parts = new WeakMap<LineImage, Line[]>();
  private readonly screens = new WeakMap<Snapshot['lines'], Line[]>();

  split(snapshot: Snapshot): Snapshot {
    const lines =
      this.screens.get(snapshot.lines) ??
      snapshot.lines.flatMap((line) =>
        this.partsOf(line, snapshot.frame).map((part) => ({ ...part, x: line.x + part.x, y: line.y + part.y })),
      );
    this.screens.set(snapshot.lines, lines);
    return { ...snapshot, lines };
  }

  private partsOf(line: Line, frame: Frame): Line[] {
    const known = this.parts.get(line.image);
    if (known) return known;
    const { pixels } = line.image;
    const borders = borderColumns(pixels);
    const found = [-2, ...borders].flatMap((border, index) => {
      const [left, right] = [border + 2, (borders[index] ?? frameWidth(pixels) + 1) - 1];
      if (borders.length === 0 || right - left < 6) return [];
      return findLines(cropped(pixels, { x: left, y: 0, width: right - left, height: pixels.length }))
        .flatMap(
          (box) =>
            this.images.identify(frame, { ...box, x: line.x - margin + left + box.x, y: line.y - margin + box.y }) ??
            [],
        )
        .map((part) => ({ ...line, ...part }));
    });
    const parts = (borders.length > 0 ? found : [line]).map((part) => ({
      ...part,
      x: part.x - line.x,
      y: part.y - line.y,
    }));
    this.parts.set(line.image, parts);
    return parts;
  }
}
