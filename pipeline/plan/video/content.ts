import type { VideoFacts } from '../../../media/probe/facts.js';
import { isDrawn, type Source } from '../../model/index.js';

/**
 * `calm`: a screen that mostly stands still. `active`: something small moves in most frames. `inset`: video in a part of the
 * screen. `busy`: video, or a game. `drawn`: a terminal or a page that we drew, however much of it moves.
 */
export type Content = 'calm' | 'active' | 'inset' | 'busy' | 'drawn';

/**
 * What a source is like, from its packets alone, so that a rebuild chooses as a cold build does. It goes by the median frame,
 * because a recorder with bits to spare makes any screen's mean look like video.
 */
export function classifyContent(source: Source): Content {
  if (isDrawn(source)) return 'drawn';
  const { video } = source.facts;
  const { busyFrames = 0, medianBytes = 0, keyframeBytes = 0, times, bytes, width, height, end } = video;
  const bitsPerPixel = (size: number): number => (8 * size) / (width * height);
  if (busyFrames < 0.4 * times.length || busyFrames < 4 * end || bitsPerPixel(medianBytes) < 0.001) return 'calm';
  if (bitsPerPixel(medianBytes) < 0.01 || bitsPerPixel(bytes / times.length) < 0.03) return 'active';
  return medianBytes < 0.08 * keyframeBytes ? 'inset' : 'busy';
}

/** Whether keyframes are a large share of the frames that differ, so that dropping those that are only noise pays. */
export const keyframeNoiseMatters = ({ busyFrames = 0, keyframes }: VideoFacts): boolean =>
  busyFrames < 4 * keyframes.length;
