import { chapterMetadata } from '../../../media/containers/ffmetadata.js';
import { hashData } from '../../../media/hash.js';
import { fromTheStart, secondsAt } from '../../model/index.js';
import { chaptersName } from '../packaging/commands.js';
import type { OutputPlan } from '../plan.js';
import { listName } from '../video/commands.js';
import { planSeconds, type Step } from './step.js';
import { chunkList } from './video-steps.js';

/** The steps that turn finished video and audio into the output. */
export function packagingSteps(plan: OutputPlan): Step[] {
  const { key, file, video, audio, chapters } = plan;
  const inputs = [...(video.whole ? [video.whole] : video.chunks), ...(audio ? [audio] : [])].map((part) => part.key);
  const common = { plan, cost: 0, seconds: planSeconds(plan) };
  if (!plan.mux) return [{ kind: 'finish-animation', ...common, inputs, outputs: [file] }];
  const files = {
    ...Object.fromEntries(plan.captionTracks.map(({ name, text }) => [name, text])),
    ...(!video.whole && { [listName(key)]: chunkList(plan) }),
    ...(chapters.length > 0 && { [chaptersName(key)]: chapterMetadata(fromTheStart(chapters)) }),
  };
  const [name, after] = finalSteps(plan);
  return [{ kind: 'mux', ...common, inputs, outputs: [name], files }, ...after];
}

/** The name under which the joined file is written, and the steps that then make the output from it, if any. */
export function finalSteps(plan: OutputPlan, singleRun = false): [string, Step[]] {
  const { key, file, segmentFrames, timeline, remux } = plan;
  const joined = `${hashData([key, file])}.mp4`;
  const common = { plan, cost: 0, seconds: planSeconds(plan), inputs: [joined], outputs: [file] as [string] };
  if (segmentFrames)
    return [joined, [{ kind: 'segment', ...common, segmentSeconds: secondsAt(segmentFrames, timeline.rate) }]];
  const audioFrom = singleRun ? joined : undefined;
  return remux ? [joined, [{ kind: 'keep-smaller', ...common, encoded: joined, audioFrom }]] : [file, []];
}

/** The steps of one output, with its sample first, so that the rest can stop once the sample shows that the source is smaller. */
export function withEarlyChoice(steps: readonly Step[], { remux, file, audio }: OutputPlan): Step[] {
  const sample = remux?.sample;
  if (!sample) return [...steps];
  const needed = [...sample.keys, ...(audio ? [audio.key] : [])];
  const isNeeded = ({ outputs }: Step): boolean => outputs.some((name) => needed.includes(name));
  const { files } = steps.find(({ kind }) => kind === 'mux') ?? {};
  const rest = steps
    .filter((step) => !isNeeded(step))
    .map((step) =>
      step.kind === 'keep-smaller' ? { ...step, inputs: needed, sample, files } : { ...step, unless: file },
    );
  return [...steps.filter(isNeeded), ...rest];
}
