import { perSecond } from '../../../media/probe/rate.js';
import { mainClip } from '../../edits/index.js';
import type { Clip, Span } from '../../model/index.js';
import { clamp, clipPieces, isDrawn, lengthInFrames, piecesIn, transitionFrames } from '../../model/index.js';
import { stepKey } from '../key.js';
import { chunkMuxer } from '../packaging/mux.js';
import type { Chunk, VideoPlan, WholeEncode } from '../plan.js';
import { clipChunk, type VideoJob } from './chunk.js';
import { classifyContent } from './content.js';
import { encoderOptions, keyframeFrames, losslessOptions } from './encoder-options.js';
import { videoEncoders } from './encoders/by-codec.js';
import type { Encoding } from './encoders/encoder.js';
import { planFrames } from './frames.js';
import { planPasses } from './passes.js';
import { chunkBoundaries, gopParts, groupStretches, mostParts } from './stretches.js';

export type Encoder = (run: Pick<Encoding, 'threads' | 'phase' | 'content' | 'lean'>) => string[];

/** A terminal take that is longer than this trades speed for memory. */
const leanSeconds = 120;

/** Chunks that encode these pieces of one clip. */
export function encodedChunks(job: VideoJob, clip: Clip, pieces: readonly Span[], encoder: Encoder): Chunk[] {
  const { format, settings, machine } = job;
  const { facts } = clip.source;
  const boundaries = chunkBoundaries(facts.video, lengthInFrames(facts, format.rate), format.rate, !job.iterative);
  // An encoder's output depends on its thread count, so that follows from the source and never from the edit.
  // Its threads wait for each other, so there are more than cores. A rebuild often encodes one chunk alone.
  const share = Math.ceil((3 * machine.cores) / (boundaries.length + 2));
  const lean = clip.source.terminal && facts.duration > leanSeconds;
  const threads = machine.cores === 1 ? 1 : lean ? 2 : clamp(share, job.iterative ? 2 : 1, 16);
  const index = job.clips.indexOf(clip);
  // The next clip's chunks hold the frames of a transition.
  const own = piecesIn(pieces, { from: 0, to: transitionFrames(job.timeline, index).out.from });
  const parts = job.iterative ? gopParts(facts.video, format.rate) : [];
  const divided = [...boundaries, ...parts].sort((a, b) => a - b);
  return groupStretches(own, divided).map((stretch) => {
    const phase = format.segmented ? stretch.start % keyframeFrames(settings, format) : 0;
    const encode = encoder({ threads, phase, content: classifyContent(clip.source), lean });
    const chunk = clipChunk(job, index, stretch, encode, phase);
    return { ...chunk, ...(lean && { lean }), ...(parts.length > 0 && { sharesDecode: mostParts(facts.video) }) };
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
  const { width, height, fps, constantRate, packets } = clip.source.facts.video;
  const sourceFrames = (stretch.spans.at(-1)?.to ?? 0) - (stretch.spans[0]?.from ?? 0);
  const decoded = (width * height * fps * sourceFrames) / perSecond(format.rate);
  // A video that we drew decodes faster than chunks do, but its filters name every frame that it has.
  const cheap =
    (isDrawn(clip.source) && packets <= 5000) ||
    (constantRate && decoded <= 2 * format.width * format.height * stretch.frames);
  return cheap ? planFrames(clip, stretch, format, settings, { pieces: timeline.pieces }) : undefined;
}

function planWhole(job: VideoJob): VideoPlan {
  const { timeline, format, settings, machine } = job;
  const direct = job.overlays.flat().some(({ poses }) => poses.length > 0) ? undefined : directFrames(job);
  const chunks = direct ? [] : planChunks(job, ['-f', 'mp4'], () => losslessOptions(format));
  const filters = direct?.filters ?? ['null'];
  const threads = Math.min(videoEncoders[settings.codec].maxThreads ?? 16, machine.cores);
  const passes = planPasses(
    { settings, format, threads, content: classifyContent(mainClip(job.clips).source) },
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
