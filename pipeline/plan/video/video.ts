import { perSecond } from '../../../media/probe/rate.js';
import type { Container, VideoSettings } from '../../../presets/index.js';
import { mainClip } from '../../edits/index.js';
import type { Clip, Machine, Overlay, Span, Timeline } from '../../model/index.js';
import { clamp, clipPieces, lengthInFrames } from '../../model/index.js';
import { stepKey } from '../key.js';
import { chunkMuxer } from '../packaging/mux.js';
import type { Chunk, VideoPlan, WholeEncode } from '../plan.js';
import { classifyContent } from './content.js';
import { encoderOptions, keyframeFrames, losslessOptions } from './encoder-options.js';
import { videoEncoders } from './encoders/by-codec.js';
import type { Encoding } from './encoders/encoder.js';
import type { Format } from './format.js';
import { planFrames } from './frames.js';
import { overlaysIn } from './overlays.js';
import { planPasses } from './passes.js';
import { chunkBoundaries, gopParts, groupStretches, mostParts } from './stretches.js';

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

export type Encoder = (run: Pick<Encoding, 'threads' | 'phase' | 'content'>) => string[];

/** Chunks that encode these pieces of one clip. */
export function encodedChunks(job: VideoJob, clip: Clip, pieces: readonly Span[], encoder: Encoder): Chunk[] {
  const { format, settings, machine } = job;
  const { facts } = clip.source;
  const boundaries = chunkBoundaries(facts.video, lengthInFrames(facts, format.rate), format.rate, !job.iterative);
  // An encoder's output depends on its thread count, so that follows from the source and never from the edit.
  // Its threads wait for each other, so there are more than cores. A rebuild often encodes one chunk alone.
  const share = Math.ceil((3 * machine.cores) / (boundaries.length + 2));
  const threads = machine.cores === 1 ? 1 : clamp(share, job.iterative ? 2 : 1, 16);
  const index = job.clips.indexOf(clip);
  const all = clipPieces(job.timeline, index);
  const parts = job.iterative ? gopParts(facts.video, format.rate) : [];
  const divided = [...boundaries, ...parts].sort((a, b) => a - b);
  return groupStretches(pieces, divided).map((stretch) => {
    const phase = format.segmented ? stretch.start % keyframeFrames(settings, format) : 0;
    const encode = encoder({ threads, phase, content: classifyContent(facts.video) });
    const overlays = overlaysIn(job.overlays[index] ?? [], stretch);
    const { read, filters, cost, images } = planFrames(clip, stretch, format, settings, {
      phase,
      pieces: all,
      overlays,
    });
    return {
      key: stepKey(machine, read, filters, encode),
      read,
      filters,
      encode,
      frames: stretch.frames,
      cost,
      images,
      ...(parts.length > 0 && { sharesDecode: mostParts(facts.video) }),
    };
  });
}

function planChunks(job: VideoJob, muxer: string[], encoder: Encoder): Chunk[] {
  return job.clips.flatMap((clip, index) => {
    const pieces = clipPieces(job.timeline, index);
    return encodedChunks(job, clip, pieces, (...args) => [
      ...encoder(...args),
      ...job.machine.dialect.keepTimestamps,
      ...muxer,
    ]);
  });
}

/** The frames straight from the source, where reading it once a pass is cheaper than keeping lossless chunks. */
function directFrames({ clips, timeline, format, settings }: VideoJob): ReturnType<typeof planFrames> | undefined {
  const [clip, anotherClip] = clips;
  const [stretch, anotherStretch] = groupStretches(timeline.pieces, []);
  if (!clip || !stretch || anotherClip || anotherStretch) return undefined;
  const { width, height, fps, constantRate } = clip.source.facts.video;
  const sourceFrames = (stretch.spans.at(-1)?.to ?? 0) - (stretch.spans[0]?.from ?? 0);
  const decoded = (width * height * fps * sourceFrames) / perSecond(format.rate);
  const cheap = constantRate && decoded <= 2 * format.width * format.height * stretch.frames;
  return cheap ? planFrames(clip, stretch, format, settings, { pieces: timeline.pieces }) : undefined;
}

function planWhole(job: VideoJob): VideoPlan {
  const { timeline, format, settings, machine } = job;
  const direct = job.overlays.flat().length > 0 ? undefined : directFrames(job);
  const chunks = direct ? [] : planChunks(job, ['-f', 'mp4'], () => losslessOptions(format));
  const filters = direct?.filters ?? ['null'];
  const threads = Math.min(videoEncoders[settings.codec].maxThreads ?? 16, machine.cores);
  const passes = planPasses(
    { settings, format, threads, content: classifyContent(mainClip(job.clips).source.facts.video) },
    filters,
    machine.dialect.keepTimestamps,
    chunkMuxer(job.container, settings.codec),
  );
  const whole: WholeEncode = {
    key: stepKey(machine, direct?.read ?? chunks.map(({ key }) => key), passes),
    read: direct?.read,
    passes,
    cost: 2 * passes.length * timeline.frames * format.width * format.height,
  };
  return { chunks, whole };
}

export function planVideo(job: VideoJob): VideoPlan {
  const { settings, format } = job;
  // A bitrate is a budget for the whole video, so it cannot be spent chunk by chunk.
  const joinable = videoEncoders[settings.codec].joinable && settings.bitrate === undefined;
  return joinable
    ? {
        chunks: planChunks(job, chunkMuxer(job.container, settings.codec), (run) =>
          encoderOptions({ settings, format, ...run }),
        ),
      }
    : planWhole(job);
}
