import type { Keyframe, Rate } from '../../../media/probe/facts.js';
import { alteredFrames, mainClip } from '../../edits/index.js';
import type { Clip, Source, Span } from '../../model/index.js';
import { clipPieces, findLastSorted, gridFrame, intersectRanges, isStill, secondsAt } from '../../model/index.js';
import { sourceRead } from '../commands.js';
import { stepKey } from '../key.js';
import type { Chunk, VideoPlan } from '../plan.js';
import { seekOptions } from '../seek.js';
import type { VideoJob } from './chunk.js';
import { sourcePixels } from './colour.js';
import { encoderOptions } from './encoder-options.js';
import { type Encoder, encodedChunks } from './video.js';

/** One or more whole GOPs, which fill grid frames `from` up to `to`. */
export interface Gop {
  from: number;
  to: number;
  start: number;
  packets: number;
}

/** The source's closed GOPs. One that an edit list partly hides is left out. */
export function closedGops({ facts: { video }, idrTimes = [] }: Source, rate: Rate): Gop[] {
  if (idrTimes === 'damaged') return [];
  const isIdr = ({ time }: Keyframe): boolean =>
    Math.abs((idrTimes[findLastSorted(idrTimes, (idr) => idr <= time + 0.002)] ?? -1) - time) <= 0.002;
  const idrFrames = video.keyframes.filter(isIdr);
  return idrFrames.flatMap((key, index) => {
    const next = idrFrames[index + 1];
    const frames = (next?.frame ?? video.times.length) - key.frame;
    const last = video.times[key.frame + frames - 1] ?? 0;
    const from = gridFrame(key.time, video, rate);
    const to = next ? gridFrame(next.time, video, rate) : gridFrame(last, video, rate) + 1;
    const whole = (next?.packet ?? video.packets) - key.packet === frames && video.times[key.frame] === key.time;
    // A copied GOP is shifted onto the frame grid, and must still end before the next chunk starts.
    const fits = last - key.time < secondsAt(to - from, rate) - 0.002;
    return whole && fits ? [{ from, to, start: key.time, packets: frames }] : [];
  });
}

/** Splits a piece into runs of whole GOPs to copy, and the edges around them to encode. */
export function copyOrEncode(piece: Span, gops: readonly Gop[]): (Span | Gop)[] {
  const parts: (Span | Gop)[] = [];
  let position = piece.from;
  const edge = (to: number): void => {
    if (to > position) parts.push({ from: position, to, at: piece.at + position - piece.from, frames: to - position });
  };
  const first = findLastSorted(gops, ({ from }) => from < piece.from) + 1;
  for (const gop of gops.slice(first, findLastSorted(gops, ({ to }) => to <= piece.to) + 1)) {
    edge(gop.from);
    const last = parts.at(-1);
    if (last && 'packets' in last)
      parts[parts.length - 1] = { ...last, to: gop.to, packets: last.packets + gop.packets };
    else parts.push(gop);
    position = gop.to;
  }
  edge(piece.to);
  return parts;
}

function copiedChunk({ source }: Clip, gop: Gop, muxer: string[], { machine }: VideoJob): Chunk {
  const { identity, facts } = source;
  // The seek lands on an earlier keyframe, and -copypriorss drops what comes before this one.
  const seek = seekOptions(facts.origin + gop.start - 0.0005);
  const encode = [
    '-map',
    `0:${facts.video.index}`,
    '-c',
    'copy',
    '-copypriorss',
    '0',
    '-frames:v',
    `${gop.packets}`,
    ...muxer,
  ];
  const frames = gop.to - gop.from;
  const read = sourceRead(source, seek);
  return {
    key: stepKey(machine, identity, gop.start, encode),
    read,
    filters: [],
    encode,
    frames,
    cost: frames * 20_000,
    copied: true,
  };
}

/** Copies what lies between the first and last keyframe of each piece, and encodes only the edges. */
export function planCopy(job: VideoJob, encodeEnding = false): VideoPlan {
  const { clips, timeline, settings, machine } = job;
  const { rate } = job.format;
  // Joining does not convert between time bases, so all chunks get one that holds both frames and milliseconds.
  // An edit list could hide a chunk's last frame.
  const muxer = [
    '-video_track_timescale',
    `${rate.num >= 10_000 ? rate.num : rate.num * 1000}`,
    '-use_editlist',
    '0',
    '-f',
    'mp4',
  ];
  const main = mainClip(clips);
  const chunks = clips.flatMap((clip, index) => {
    const { video } = (isStill(clip.spec) ? main : clip).source.facts;
    const format = { ...job.format, variable: false, pixels: sourcePixels(video), tags: video.colour };
    const encode: Encoder = (run) => [
      ...encoderOptions({ settings, format, ...run, besideCopies: true }),
      ...machine.dialect.keepTimestamps,
      ...muxer,
    ];
    const pieces = clipPieces(timeline, index);
    const altered = alteredFrames(clip, timeline, index);
    const gops = closedGops(clip.source, rate).filter((gop) => intersectRanges(gop, altered).length === 0);
    // MP4 hides the last of reordered frames that come at an uneven rate, so such an ending is encoded.
    const usable = (piece: Span): Gop[] =>
      (video.constantRate && !encodeEnding) || !video.reordered || piece !== timeline.pieces.at(-1)
        ? gops
        : gops.filter(({ to }) => to < piece.to);
    const parts = pieces.flatMap((piece) =>
      piece.frames === piece.to - piece.from ? copyOrEncode(piece, usable(piece)) : [piece],
    );
    return parts.flatMap((part) =>
      'packets' in part ? copiedChunk(clip, part, muxer, job) : encodedChunks({ ...job, format }, clip, [part], encode),
    );
  });
  // Before 4.2, ffmpeg also hides the last reordered frames if the first chunk is not reordered.
  const hidden = machine.dialect.outdated && !encodeEnding && !chunks[0]?.copied;
  return hidden ? planCopy(job, true) : { chunks };
}
