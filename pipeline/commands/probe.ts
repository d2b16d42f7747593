import path from 'node:path';
import * as z from 'zod';
import { fileName } from '../../fields/index.js';
import type { MediaFacts } from '../../media/probe/index.js';
import { openFinished } from '../analysis/index.js';
import { parseOrThrow, runOptionFields } from '../input/index.js';
import type { RunOptions } from '../model/api-types.js';
import { withSession } from '../runtime/index.js';

/** A recording as a player shows it, measured from its packets. Times are seconds; bitrates, bits a second. */
export interface VideoInfo {
  file: string;
  /** By the content, whatever the extension says. */
  container: string;
  duration: number;
  bytes: number;
  video: {
    codec: string;
    /** As displayed: after rotation, in square pixels. */
    width: number;
    height: number;
    rotation: number;
    fps: number;
    constantRate: boolean;
    frames: number;
    keyframes: number;
    pixelFormat: string;
    bitrate: number;
  };
  /** `track` is the number that `audioTracks` takes. */
  audio: { track: number; codec: string; sampleRate: number; channels: number; bitrate: number; title?: string }[];
  notes: string[];
}

function videoInfo(file: string, name: string, facts: MediaFacts): VideoInfo {
  const { codec, width, height, rotation, fps, constantRate, times, keyframes, pixelFormat, bitrate } = facts.video;
  const counts = { frames: times.length, keyframes: keyframes.length };
  return {
    file,
    container: facts.container,
    duration: Math.max(facts.duration, ...facts.audio.map(({ end }) => end)),
    bytes: facts.bytes,
    video: {
      codec,
      width,
      height,
      rotation,
      fps: Number(fps.toFixed(3)),
      constantRate,
      ...counts,
      pixelFormat,
      bitrate,
    },
    audio: facts.audio.map(
      ({ index: _index, start: _start, end: _end, skips: _skips, profile: _profile, ...track }, index) => ({
        track: index + 1,
        ...track,
      }),
    ),
    notes: [...facts.remarks, ...(facts.lacksLength ? ['does not state its length, so it is measured.'] : [])].map(
      (remark) => `${name} ${remark}`,
    ),
  };
}

/**
 * Finds out what a recording holds.
 * @example const { duration } = await probe('take.mov');
 * @throws {ScreencastError} `invalid-input`, `tool-missing`, `ffmpeg-failed`, `io-failed` or `interrupted`.
 */
export async function probe(video: string, options: RunOptions = {}): Promise<VideoInfo> {
  parseOrThrow(z.strictObject({ video: fileName, ...runOptionFields }), { ...options, video });
  return withSession(options, async (session) => {
    const file = path.resolve(video);
    const { name, facts } = await openFinished(file, session);
    const info = videoInfo(file, name, facts);
    for (const note of info.notes) session.note(note);
    return info;
  });
}
