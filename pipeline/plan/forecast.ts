import { displayPath } from '../../media/files/paths.js';
import { syntheticFacts } from '../../media/probe/synthetic.js';
import type { Source } from '../model/job.js';
import { secondsAt } from '../model/timeline/timeline.js';
import type { OutputPlan } from './plan.js';

/** The expected facts of an output that does not exist yet, for planning what is made from it. */
export function forecastSource({ file, key, container, expect }: OutputPlan): Source {
  const { codec, width, height, rate, frames, timing } = expect.video;
  const end = secondsAt(frames, rate);
  const times = Array.from({ length: frames }, (_, frame) => secondsAt(frame, rate));
  const video = { codec, width, height, rate, times, end, constantRate: timing === 'constant' };
  const audio = expect.audio ? [{ ...expect.audio, index: 1, start: 0, end, bitrate: 0 }] : [];
  return { file, name: displayPath(file), identity: key, facts: syntheticFacts(container, video, audio) };
}
