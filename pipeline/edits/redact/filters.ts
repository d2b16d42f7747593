import type { Box, Size } from '../../../media/geometry.js';
import type { Rate } from '../../../media/probe/facts.js';
import type { Range, Stretch } from '../../model/index.js';
import {
  dealIntoLanes,
  edgeFrames,
  frameNumber,
  framesShowing,
  inRanges,
  mergeRanges,
  outputFrame,
  piecewise,
} from '../../model/index.js';
import type { PlacedClip, StretchFilters } from '../kind.js';

/** A box, and the frames of a stretch in which it is covered. */
interface Redaction {
  box: Box;
  frames: Range[];
}

/** More boxes of one size than this are a match that moves. A filter for each of its places would run to thousands. */
const mostFixedBoxes = 6;

function fixedBox({ box: { x, y, width, height }, frames }: Redaction, rate: Rate): string {
  return `drawbox=x=${x}:y=${y}:w=${width}:h=${height}:color=black:t=fill:enable='${inRanges(frameNumber(rate), frames)}'`;
}

/** drawbox cannot move, so a black patch is overlaid. Colour at half resolution puts it at even pixels, so it is a little larger. */
function movingBox(lane: readonly (Box & Range)[], name: string, format: string, rate: Rate): string {
  const [{ width, height }, n] = [lane[0] as Size, frameNumber(rate)];
  const along = (key: 'x' | 'y'): string =>
    piecewise(
      n,
      lane.map((place) => ({ from: place.from, value: 2 * Math.floor(place[key] / 2) })),
    );
  const size = [width, height].map((side) => 2 * Math.ceil((side + 1) / 2)).join('x');
  const layout = /4(44|22)/.exec(format)?.[0] ?? '420';
  return [
    `null[under${name}]`,
    `color=c=black:s=${size}:r=1:d=1[patch${name}]`,
    `[under${name}][patch${name}]overlay=x='${along('x')}':y='${along('y')}':format=yuv${layout}:enable='${inRanges(n, mergeRanges(lane))}'`,
  ].join(';');
}

function redactionFilters(redactions: readonly Redaction[], format: string, rate: Rate): string[] {
  const bySize = new Map<string, Redaction[]>();
  for (const each of redactions) {
    const size = `${each.box.width}x${each.box.height}`;
    bySize.get(size)?.push(each) ?? bySize.set(size, [each]);
  }
  return [...bySize].flatMap(([size, alike]) =>
    alike.length <= mostFixedBoxes
      ? alike.map((each) => fixedBox(each, rate))
      : dealIntoLanes(alike.flatMap(({ box, frames }) => frames.map((range) => ({ ...box, ...range })))).map(
          (lane, index) => movingBox(lane, `${size}n${index}`, format, rate),
        ),
  );
}

export function drawRedactions(
  boxes: readonly (Box & Range)[],
  { source, rate }: PlacedClip,
  { spans }: Stretch,
): StretchFilters {
  const redactions = boxes.flatMap((box) => {
    const showing = framesShowing(box, source.facts.video, rate);
    const frames = mergeRanges(
      spans.map((span) => ({ from: outputFrame(span, showing.from), to: outputFrame(span, showing.to) })),
    );
    return frames.length > 0 ? [{ box, frames }] : [];
  });
  return {
    changes: edgeFrames(redactions.flatMap(({ frames }) => frames)),
    filters: (format) => redactionFilters(redactions, format, rate),
    needsYuv: redactions.length > 0,
  };
}
