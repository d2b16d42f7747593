import type { MediaFacts, Rate, VideoFacts } from '../../../media/probe/facts.js';
import { perSecond } from '../../../media/probe/rate.js';

// How a source's own frames land on the timeline's grid.

/** A source frame this much after a tick still belongs to it, which absorbs rounded and jittery timestamps. */
export function tickTolerance(video: VideoFacts, rate: Rate): number {
  return 0.45 / Math.max(video.fps, perSecond(rate));
}

/** The first frame of the grid that shows a source frame which appears at `time`. */
export function gridFrame(time: number, video: VideoFacts, rate: Rate): number {
  return Math.max(0, Math.ceil((time - tickTolerance(video, rate)) * perSecond(rate)));
}

export function lengthInFrames({ duration, video }: MediaFacts, rate: Rate): number {
  const fps = perSecond(rate);
  const throughLastFrame = fps >= video.fps ? gridFrame(video.times.at(-1) ?? 0, video, rate) + 1 : 1;
  return Math.max(Math.round(duration * fps), throughLastFrame);
}
