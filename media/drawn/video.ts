import { setImmediate } from 'node:timers/promises';
import { type Sample, writeMov } from '../containers/mov-writer.js';
import { interrupted } from '../errors.js';
import type { Size } from '../geometry.js';
import { hashBytes, hashData } from '../hash.js';
import type { MediaFacts } from '../probe/facts.js';
import { probeVideo } from '../probe/probe.js';
import { nearestRate, perSecond } from '../probe/rate.js';
import { sectionSeconds } from './sections.js';
import { type Damage, ZmbvEncoder } from './zmbv.js';

/** `paint` brings the pixels up to this frame. It gives nothing where they stay as they are. */
export interface Change {
  frame: number;
  paint(): Promise<Damage | undefined>;
}

/** A video whose pixels we make ourselves. */
export interface DrawnVideo extends Size {
  /** As BGRA bytes. */
  pixels: Uint32Array;
  fps: number;
  /** In order of their frames, the first at frame 0. */
  changes: AsyncIterable<Change> | Iterable<Change>;
  /** Its length, which is asked for once the changes have ended. */
  frames(): number;
}

export interface Drawn {
  facts: MediaFacts;
  /** A hash of all that shows in each section. */
  sections: string[];
}

async function* encode(video: DrawnVideo, fps: number): AsyncGenerator<Sample> {
  const encoder = new ZmbvEncoder(video.pixels, video);
  let keyframes = 0;
  const nextKeyframe = (): number => Math.ceil(keyframes * sectionSeconds * fps - 1e-6);
  function* keyframesBefore(end: number, damage?: Damage): Generator<Sample> {
    for (; nextKeyframe() < end; keyframes += 1)
      yield { frame: nextKeyframe(), data: encoder.keyframe(damage), keyframe: true };
  }
  let last = -1;
  for await (const { frame, paint } of video.changes) {
    if (frame <= last) throw new Error(`Frame ${frame} came after frame ${last}.`);
    last = frame;
    yield* keyframesBefore(frame);
    const damage = await paint();
    if (frame === nextKeyframe()) yield* keyframesBefore(frame + 1, damage);
    else if (damage) yield { frame, data: encoder.delta(damage), keyframe: false };
    // Painting seldom waits, and Ctrl+C is heard only between turns of the event loop.
    await setImmediate();
  }
  yield* keyframesBefore(video.frames());
}

/** Hands on the samples, and fills `sections`. Each starts with a keyframe, so its samples say all that shows in it. */
async function* hashing(samples: AsyncIterable<Sample>, seed: string, sections: string[]): AsyncGenerator<Sample> {
  for await (const sample of samples) {
    const before = sample.keyframe ? seed : sections.pop();
    sections.push(hashData([before, sample.frame, hashBytes(sample.data)]));
    yield sample;
  }
}

/** Writes a lossless QuickTime file, which has a frame for each change and for each keyframe. */
export async function writeDrawnVideo(
  video: DrawnVideo,
  file: string,
  { ffprobe, signal }: { ffprobe: string; signal?: AbortSignal },
): Promise<Drawn> {
  const [{ width, height, frames }, rate] = [video, nearestRate(video.fps)];
  const [fps, sections] = [perSecond(rate), [] as string[]];
  const samples = hashing(encode(video, fps), hashData([width, height, rate]), sections);
  await writeMov(file, { codec: 'ZMBV', width, height, rate, frames }, samples, signal).catch((error: unknown) => {
    throw signal?.aborted ? interrupted(signal) : error;
  });
  const facts = await probeVideo(ffprobe, file, signal);
  // The rate cannot be measured from frames that are so few, nor the length of the last.
  const end = Math.round((frames() / fps) * 1e6) / 1e6;
  const timing = { rate, fps, end, regular: true, constantRate: facts.video.packets === frames() };
  return { facts: { ...facts, duration: end, video: { ...facts.video, ...timing } }, sections };
}
