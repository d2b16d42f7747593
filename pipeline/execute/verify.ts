import { ScreencastError } from '../../media/errors.js';
import { displayPath } from '../../media/files/index.js';
import type { MediaFacts } from '../../media/probe/index.js';
import { type Comparison, same } from '../../presets/index.js';
import { secondsAt } from '../model/index.js';
import { type Expectation, type OutputPlan, videoEncoders } from '../plan/index.js';

function near(property: string, wanted: number, found: number, tolerance: number): Comparison {
  const seconds = (value: number): string => `${value.toFixed(3)} s`;
  return { property, wanted: seconds(wanted), found: seconds(found), ok: Math.abs(wanted - found) <= tolerance };
}

/** Where a finished file differs from what its plan promised. */
function mismatches({ video, audio, captionTracks, maxBytes }: Expectation, facts: MediaFacts): Comparison[] {
  const length = secondsAt(video.frames, video.rate);
  const frame = secondsAt(1, video.rate);
  const { times } = facts.video;
  const [first = 0] = times;
  const longestHold = times.reduce((most, time, index) => Math.max(most, time - (times[index - 1] ?? time)), 0);
  const [track] = facts.audio;
  const { timePrecision = 0.002, mergesFrames: merges } = videoEncoders[video.codec];
  const precision = timePrecision + 0.001;
  const timingRows = [
    video.timing === 'constant' ? same('frames', video.frames, times.length) : undefined,
    near('last frame', length - frame, (times.at(-1) ?? 0) - first, video.timing === 'source' ? frame : precision),
    video.timing === 'changes' ? near('longest hold', 0, longestHold, Math.max(2, frame) + precision) : undefined,
  ];
  const rows = [
    same('video codec', video.codec, facts.video.codec),
    same('size', `${video.width}x${video.height}`, `${facts.video.width}x${facts.video.height}`),
    ...(merges ? [] : timingRows),
    // FLV does not store how long its last frame lasts.
    merges && times.length === 1
      ? undefined
      : near('picture length', length, facts.video.end - first, frame * (1 + (video.linger ?? 0)) + 0.04),
    maxBytes && facts.bytes > maxBytes ? same('bytes', `at most ${maxBytes}`, facts.bytes) : undefined,
    same('caption tracks', captionTracks, facts.textStreams?.length ?? 0),
    same('sound tracks', audio ? 1 : 0, facts.audio.length),
  ];
  if (audio && track) {
    rows.push(
      same('audio codec', audio.codec, track.codec),
      same('sample rate', audio.codec === 'opus' ? undefined : audio.sampleRate, track.sampleRate),
      same('channels', audio.channels, track.channels),
      // Timestamps can hide missing or surplus samples. Encoders add up to two blocks of their own.
      near('samples', length, track.sampleSeconds ?? length, 0.02 * length + 0.02 + 8200 / audio.sampleRate),
      // Encoders round the audio up to whole blocks, and need a few even for the shortest.
      near('sound length', length, track.end - first, 0.02 + (length < 1 ? 6000 : 2400) / audio.sampleRate),
    );
  }
  return rows.filter((row): row is Comparison => row?.ok === false);
}

/** Throws unless the probed file is what the plan promised. Gives the bytes of its audio. */
export async function verify(plan: OutputPlan, probed: Promise<MediaFacts>): Promise<number> {
  const facts = await probed.catch((error: unknown) => {
    if (error instanceof ScreencastError && error.code !== 'invalid-input') throw error;
    return undefined;
  });
  const faults = facts
    ? mismatches(plan.expect, facts).map(
        ({ property, wanted, found }) => `${property}: wanted ${wanted}, found ${found}`,
      )
    : ['it cannot be read as a video'];
  if (facts && faults.length === 0)
    return facts.audio.reduce((sum, { bitrate, start, end }) => sum + (bitrate * (end - start)) / 8, 0);
  throw new ScreencastError(
    'verification-failed',
    `${displayPath(plan.file)} came out wrong, so it was not kept (${faults.join('; ')}). ` +
      'Run "screencast check --deep" on the sources to look for damage, and "screencast cache clear" before trying again.',
  );
}
