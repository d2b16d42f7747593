import type { MediaFacts, Rate, VideoFacts } from '../../../media/probe/facts.js';
import { perSecond } from '../../../media/probe/rate.js';
import type { Range, Stretch } from '../../model/index.js';
import {
  findLastSorted,
  gridFrame,
  inRanges,
  mergeRanges,
  outputFrame,
  piecewise,
  secondsAt,
  tickTolerance,
  totalLength,
} from '../../model/index.js';

export const fpsFilter = ({ num, den }: Rate): string => `fps=fps=${num}/${den}:start_time=0:round=up`;

/** The latest source time that the stretch's first frame may show. */
export function startTime({ spans }: Stretch, video: VideoFacts, rate: Rate): number {
  return secondsAt(spans[0]?.from ?? 0, rate) + tickTolerance(video, rate);
}

/** The fps filter releases a frame only when it sees a later one, so a few spare frames follow each stretch. */
export const spareFrames = 4;

/** Puts the source on the grid, so that frame n is what it shows n ticks into the stretch, however it was timed. */
function onGrid({ origin, video }: MediaFacts, stretch: Stretch, rate: Rate): string[] {
  const start = origin + startTime(stretch, video, rate);
  const length = (stretch.spans.at(-1)?.to ?? 0) - (stretch.spans[0]?.from ?? 0);
  const shifted = `PTS-(${Math.round(start * 1e6)})`;
  const beyond = Math.ceil(secondsAt(length + 3 * spareFrames, rate) * 1e6);
  const latestFirst = Math.max(start, origin + (video.keyframes[0]?.time ?? 0)) + 0.001;
  return [
    'settb=AVTB',
    // If a seek lands too late, select passes no frame, so the read is retried instead of holding a wrong first frame.
    ...(start > origin + (video.keyframes[1]?.time ?? Number.POSITIVE_INFINITY)
      ? [`select='if(n,ld(0),st(0,lte(t,${latestFirst.toFixed(6)})))'`]
      : []),
    // tpad repeats the last frame, and setpts moves the copy past the end, so that a still ending keeps its length.
    'tpad=stop=-1:stop_mode=clone',
    `setpts='if(gt(T,${(origin + (video.times.at(-1) ?? 0) + 0.25).toFixed(6)}),max(${shifted},${beyond}),${shifted})'`,
    fpsFilter(rate),
  ];
}

function cutsAndSpeed({ spans, frames }: Stretch, rate: Rate): string[] {
  const [first, last] = [spans[0], spans.at(-1)];
  if (!first || !last || (first === last && first.frames === first.to - first.from)) return [];
  const local = [...spans, { from: last.to, to: Number.POSITIVE_INFINITY, at: frames, frames: 0 }].map((span) => ({
    ...span,
    from: span.from - first.from,
    to: span.to - first.from,
  }));
  const places = local.map(({ from, to, at, frames: count }, index) => ({
    // A frame that two spans share is placed by the first, and fps repeats it for the second.
    from: Math.max(from, local[index - 1]?.to ?? 0),
    value:
      count === 0 || count === to - from ? `PTS+(${at - from})` : `${at}+ceil((PTS-${from})*${count}/${to - from})`,
  }));
  return [`select='${inRanges('pts', mergeRanges(local))}'`, `setpts='${piecewise('PTS', places)}'`, fpsFilter(rate)];
}

export function deinterlaceFilters({ interlaced }: VideoFacts): string[] {
  if (!interlaced) return [];
  return [interlaced === 'marked' ? 'yadif=deint=interlaced' : `yadif=parity=${interlaced}`];
}

/** Filters that give exactly the stretch's frames, numbered from 0, and then the spare ones. */
export function timingFilters(facts: MediaFacts, stretch: Stretch, rate: Rate): string[] {
  return [
    ...deinterlaceFilters(facts.video),
    ...onGrid(facts, stretch, rate),
    ...cutsAndSpeed(stretch, rate),
    `trim=end_pts=${stretch.frames + spareFrames}`,
  ];
}

/**
 * The frames of a stretch at which the source has a new video, or undefined if that is most of them.
 * The rest are copies, and need no work.
 */
export function freshFrames(video: VideoFacts, { spans, frames }: Stretch, rate: Rate): Range[] | undefined {
  const fresh: Range[] = [];
  const mark = (frame: number): number => fresh.push({ from: frame, to: frame + 1 });
  for (const span of spans) {
    const upTo = (frame: number): number =>
      findLastSorted(video.times, (time) => time <= (frame + 1) / perSecond(rate));
    const [first, last] = [Math.max(0, upTo(span.from - 2)), upTo(span.to)];
    mark(span.at);
    for (const time of video.times.slice(first, last + 1)) {
      // ffmpeg rounds times to microseconds, so one on the very edge of a tick may go either way.
      for (const nudge of [-1e-5, 1e-5]) mark(outputFrame(span, gridFrame(time + nudge, video, rate)));
    }
  }
  const ranges = mergeRanges(fresh);
  return totalLength(ranges) < 0.8 * frames ? ranges : undefined;
}
