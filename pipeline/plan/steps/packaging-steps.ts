import { chapterMetadata } from '../../../media/containers/ffmetadata.js';
import { hashOf } from '../../../media/files/hash.js';
import { fromTheStart } from '../../model/text-tracks.js';
import { secondsAt } from '../../model/timeline/timeline.js';
import { chaptersName } from '../packaging/commands.js';
import type { OutputPlan } from '../plan.js';
import { listName } from '../video/commands.js';
import { type Step, secondsOf } from './step.js';
import { chunkList } from './video-steps.js';

/** The steps that turn finished video and audio into the output. */
export function packagingSteps(plan: OutputPlan): Step[] {
  const { key, file, video, audio, chapters, segmentFrames, timeline } = plan;
  const inputs = [...(video.whole ? [video.whole] : video.chunks), ...(audio ? [audio] : [])].map((part) => part.key);
  const common = { plan, cost: 0, seconds: secondsOf(plan) };
  if (!plan.mux) return [{ kind: 'finish-animation', ...common, inputs, outputs: [file] }];
  const files = {
    ...(!video.whole && { [listName(key)]: chunkList(plan) }),
    ...(chapters.length > 0 && { [chaptersName(key)]: chapterMetadata(fromTheStart(chapters)) }),
  };
  if (!segmentFrames) return [{ kind: 'mux', ...common, inputs, outputs: [file], files }];
  const mp4 = `${hashOf([key, file])}.mp4`;
  return [
    { kind: 'mux', ...common, inputs, outputs: [mp4], files },
    {
      kind: 'segment',
      ...common,
      inputs: [mp4],
      outputs: [file],
      segmentSeconds: secondsAt(segmentFrames, timeline.rate),
    },
  ];
}
