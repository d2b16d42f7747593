import type { Container, VideoSettings } from '../../../presets/index.js';
import type { Clip, Machine, Overlay, Stretch, Timeline } from '../../model/index.js';
import { clipPieces, eased, lengthInFrames, piecesIn, transitionFrames } from '../../model/index.js';
import { stepKey } from '../key.js';
import type { Chunk } from '../plan.js';
import { losslessOptions } from './encoder-options.js';
import type { Format } from './format.js';
import { planFrames } from './frames.js';
import type { Inset } from './insets.js';
import { overlaysIn } from './overlays.js';
import { chunkBoundaries, groupStretches } from './stretches.js';
import { webcamInsets } from './webcam.js';

export interface VideoJob {
  clips: readonly Clip[];
  timeline: Timeline;
  format: Format;
  settings: VideoSettings;
  machine: Machine;
  container: Container;
  /** For each clip, on the output's frames. */
  overlays: Overlay[][];
  /** It will be edited and built again, so short chunks are worth their keyframes. */
  iterative?: boolean;
}

/** A camera's noise would make a lossless copy huge, and at this quantizer no loss shows. */
const webcamQuantizer = 10;

function partOptions({ machine, format }: VideoJob, quantizer?: number): string[] {
  return [...losslessOptions(format, quantizer), ...machine.dialect.keepTimestamps, '-f', 'nut'];
}

function chunkOf(
  { machine }: VideoJob,
  planned: ReturnType<typeof planFrames>,
  frames: number,
  encode: string[],
): Chunk {
  return { key: stepKey(machine, planned.read, planned.filters, encode), ...planned, encode, frames };
}

/** The end of the clip before, with all its edits, for the frames of a transition that lie in a stretch. */
function outgoingInsets(job: VideoJob, index: number, { start, frames }: Stretch): Inset[] {
  const { timeline, format } = job;
  const [before, whole] = [job.clips[index - 1], transitionFrames(timeline, index).in];
  const range = { from: Math.max(whole.from, start), to: Math.min(whole.to, start + frames) };
  if (!before || range.to <= range.from) return [];
  const { facts } = before.source;
  const boundaries = chunkBoundaries(facts.video, lengthInFrames(facts, format.rate), format.rate);
  const overlays = job.overlays.with(
    index - 1,
    job.overlays[index - 1]?.filter(({ layer }) => layer !== 'caption') ?? [],
  );
  const everyFrame = { ...job, overlays, format: { ...format, variable: false } };
  const opacity = (frame: number): number => 1 - eased((frame - whole.from + 0.5) / (whole.to - whole.from));
  return groupStretches(piecesIn(clipPieces(timeline, index - 1), range), boundaries).map((stretch) => ({
    ...{ x: 0, y: 0, width: format.width, height: format.height },
    part: clipChunk(everyFrame, index - 1, stretch, partOptions(job)),
    from: stretch.start - start,
    opacities: Array.from({ length: stretch.frames }, (_, frame) => opacity(stretch.start + frame)),
  }));
}

/** One stretch of a clip, with all that is drawn on it. */
export function clipChunk(job: VideoJob, index: number, stretch: Stretch, encode: string[], phase = 0): Chunk {
  const { format, settings, timeline } = job;
  const [clip, pieces] = [job.clips[index] as Clip, clipPieces(timeline, index)];
  const webcam = webcamInsets({ ...clip, pieces, rate: format.rate }, stretch, format, (camera, own, small) =>
    chunkOf(
      job,
      planFrames(camera, own, { ...small, variable: false }, settings),
      own.frames,
      partOptions(job, webcamQuantizer),
    ),
  );
  const outgoing = outgoingInsets(job, index, stretch);
  const overlays = overlaysIn(job.overlays[index] ?? [], stretch);
  const planned = planFrames(clip, stretch, format, settings, { phase, pieces, overlays, webcam, outgoing });
  return { ...chunkOf(job, planned, stretch.frames, encode), parts: [...webcam, ...outgoing].map(({ part }) => part) };
}
