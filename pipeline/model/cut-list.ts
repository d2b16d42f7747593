import { badInput } from '../../media/errors.js';
import type { Rate } from '../../media/probe/facts.js';
import { perSecond } from '../../media/probe/rate.js';
import type { CutList, ListedRange } from './job.js';
import { timecodeSeconds } from './timeline/timecode.js';

function resolved(range: ListedRange, rate: Rate): ListedRange {
  if (!range.timecodes) return range;
  const { from: start, to: end, lasting } = range.timecodes;
  const [from, second] = [start ? timecodeSeconds(start, rate) : range.from, end && timecodeSeconds(end, rate)];
  if (from === undefined || (end && second === undefined)) {
    const fps = Number(perSecond(rate).toFixed(3));
    throw badInput(
      `${range.place} has a timecode with more frames than the recording's ${fps} a second. Export the times as seconds instead.`,
    );
  }
  const to = lasting ? from + (second ?? range.to - range.from) : (second ?? range.to);
  return { from, to, place: range.place };
}

/** A cut list whose timecodes are read at the source's rate. */
export function resolveTimecodes({ keep, cut, mute }: CutList, rate: Rate): CutList {
  const all = (ranges: readonly ListedRange[]): ListedRange[] => ranges.map((range) => resolved(range, rate));
  return { keep: keep && all(keep), cut: all(cut), mute: all(mute) };
}
