import type { VideoFacts } from '../../../media/probe/facts.js';
import { perSecond } from '../../../media/probe/rate.js';
import { compareWithPreset, type Preset } from '../../../presets/index.js';
import { alteredFrames } from '../../edits/index.js';
import {
  browserType,
  type Clip,
  findLastSorted,
  isStill,
  lengthInFrames,
  playbackLimit,
  secondsAt,
} from '../../model/index.js';
import { followsContent } from '../audio/content.js';
import { sourceRead } from '../commands.js';
import type { OutputPlan, Remux } from '../plan.js';
import { obstacleToCopying } from '../video/copy-safety.js';

/** A seek decodes a GOP from its start. Either limit is as much work as 30 s at 60 fps. */
const longestGop = { seconds: 30, frames: 1800 };

function seeksWell({ keyframes, end, times }: VideoFacts, interval: number | undefined): boolean {
  return keyframes.every(({ time, frame }, index) => {
    const next = keyframes[index + 1] ?? { time: end, frame: times.length };
    const short = next.time - time <= (interval ?? longestGop.seconds) + 0.01;
    return short || (interval === undefined && next.frame - frame <= longestGop.frames);
  });
}

/** Whether a source's video is all that the output's would be, so that it could stand in for the encode. */
function meetsPreset({ source: { facts } }: Clip, preset: Preset, { expect: { video: wanted } }: OutputPlan): boolean {
  const { video } = facts;
  const sameVideo =
    wanted.codec === 'h264' &&
    video.width === wanted.width &&
    video.height === wanted.height &&
    video.pixelFormat === wanted.pixelFormat;
  const playable = /^(Constrained Baseline|Baseline|Main|High)$/.test(video.profile) && video.colour.range !== 'pc';
  const sameRate = !video.regular || Math.abs(video.fps - perSecond(wanted.rate)) < 0.01;
  // Frames that an edit list hides were cut by somebody, and must not travel on.
  const whole =
    video.packets === video.times.length && (video.times[0] ?? 0) < 0.002 && facts.duration - video.end < 0.1;
  const conforms = compareWithPreset(
    { ...preset, audio: 'none' },
    { ...facts, audio: [], container: preset.container },
  ).every(({ ok }) => ok);
  return sameVideo && playable && sameRate && whole && conforms && seeksWell(video, preset.video.keyframeInterval);
}

/** Whether the output shows all of one recording as it is. */
function showsWholeSource(clips: readonly Clip[], { timeline }: OutputPlan): boolean {
  const { pieces, rate } = timeline;
  const [[clip, anotherClip], [piece, anotherPiece]] = [clips, pieces];
  if (!clip || anotherClip || anotherPiece || isStill(clip.spec)) return false;
  const length = lengthInFrames(clip.source.facts, rate);
  const entire = piece?.from === 0 && piece.to === length && piece.frames === length;
  return entire && alteredFrames(clip, timeline, 0).length === 0;
}

/** The bytes of video before a time. Only keyframes have their offsets, so it is estimated between them. */
function bytesBefore({ keyframes, end, bytes }: VideoFacts, time: number): number {
  const index = findLastSorted(keyframes, (key) => key.time <= time + 0.02);
  const [from, to] = [keyframes[index] ?? { time: 0, offset: 0 }, keyframes[index + 1] ?? { time: end, offset: bytes }];
  return from.offset + (to.offset - from.offset) * Math.min(1, Math.max(0, (time - from.time) / (to.time - from.time)));
}

/** A tenth of the chunks, evenly spread, with the source's bytes for the same frames. */
function sampleOf(video: VideoFacts, { video: { chunks, whole }, timeline }: OutputPlan): Remux['sample'] {
  if (whole || chunks.length < 3) return undefined;
  const count = Math.ceil(chunks.length / 10);
  const chosen = new Set(Array.from({ length: count }, (_, at) => Math.floor(((at + 0.5) * chunks.length) / count)));
  const sample = { keys: [] as string[], bytes: 0 };
  let start = 0;
  for (const [index, { key, frames }] of chunks.entries()) {
    const [from = 0, to = 0] = [start, start + frames].map((frame) =>
      bytesBefore(video, secondsAt(frame, timeline.rate)),
    );
    start += frames;
    if (!chosen.has(index)) continue;
    sample.keys.push(key);
    sample.bytes += Math.round(to - from);
  }
  return sample;
}

/** How to put the source's own video into the output, if nothing that was asked for forbids it. */
export function planRemux(clips: readonly Clip[], preset: Preset, plan: OutputPlan): Remux | undefined {
  const [clip] = clips;
  if (!clip || !/^(mp4|mov|mkv)$/.test(preset.container) || obstacleToCopying(clips, preset)) return undefined;
  if (!showsWholeSource(clips, plan) || !meetsPreset(clip, preset, plan)) return undefined;
  const { video, origin } = clip.source.facts;
  return {
    read: sourceRead(clip.source, []),
    stream: video.index,
    origin,
    bytes: video.bytes,
    frames: video.times.length,
    sample: sampleOf(video, plan),
  };
}

/** The source that a web output should be no larger than. */
export function playableSource(clips: readonly Clip[], preset: Preset, plan: OutputPlan): OutputPlan['playableSource'] {
  const { source } = clips[0] as Clip;
  const forWeb = preset.video.frameRate === 'variable' && followsContent(preset);
  const plays = browserType(source.facts) !== undefined && playbackLimit(source.facts) === undefined;
  return forWeb && plays && showsWholeSource(clips, plan)
    ? { name: source.name, bytes: source.facts.bytes }
    : undefined;
}
