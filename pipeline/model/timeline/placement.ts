import type { ClipSpec } from '../job.js';
import type { Chapter, ChapterMark, Cue } from '../text-tracks.js';
import { secondsAt, type Timeline, toOutput } from './timeline.js';

/** What a cut leaves of a caption is dropped if it would only flash. */
const shortestRemnant = 0.2;

export function placeCues(specs: readonly ClipSpec[], timeline: Timeline): Cue[] {
  const placed = specs.flatMap(({ cues = [] }, clip) =>
    cues.flatMap((cue) => {
      const least = Math.min(shortestRemnant, (cue.to - cue.from) / 4);
      return toOutput(timeline, clip, cue)
        .filter(({ from, to }) => to - from >= least)
        .map((part) => ({ ...cue, ...part }));
    }),
  );
  return placed.sort((a, b) => a.from - b.from);
}

/** A chapter starts at the first moment of it that is kept, and is gone if all of it is cut. */
export function placeChapters(specs: readonly ClipSpec[], timeline: Timeline): Chapter[] {
  const marks = specs.flatMap(({ marks: own = [] }, clip) =>
    own.flatMap(({ from, title }, index): ChapterMark[] => {
      const to = own[index + 1]?.from ?? Number.POSITIVE_INFINITY;
      const [start] = to > from ? toOutput(timeline, clip, { from, to }) : [];
      return start ? [{ from: start.from, title }] : [];
    }),
  );
  marks.sort((a, b) => a.from - b.from);
  const end = secondsAt(timeline.frames, timeline.rate);
  return marks
    .map((mark, index) => ({ ...mark, to: marks[index + 1]?.from ?? end }))
    .filter(({ from, to }) => to - from > 0.01);
}
