import { type Running, startFfmpeg } from '../../../media/ffmpeg/index.js';
import { type AudioPlan, type AudioRun, audioReadCommand, type Read } from '../../plan/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import { noteDamage } from '../run-read.js';
import { SampleReader } from './sample-reader.js';
import { cutSamples } from './samples.js';

/** A decoder's output, block by block, which also counts as its progress. */
export async function* outputOf(decoder: Running, onBlock: () => void): AsyncGenerator<Buffer> {
  try {
    for await (const block of decoder.stdout) {
      decoder.alive();
      onBlock();
      yield block;
    }
  } finally {
    // If the stream broke, how the process ended says why.
    if (decoder.stdout.destroyed) await decoder.done;
  }
}

/** The samples of one run's parts, exactly as many as they ask for. */
export async function* runSamples(
  tasks: TaskGroup,
  { read, parts }: Pick<AudioRun, 'read' | 'parts'>,
  format: Pick<AudioPlan, 'channels' | 'sampleRate'>,
  onBlock: () => void,
): AsyncGenerator<Buffer> {
  if (!read) return yield* cutSamples(undefined, parts, format);
  const decoder = await startFfmpeg(tasks.session.tools, audioReadCommand(read, parts), tasks.ffmpegOptions);
  try {
    yield* cutSamples(outputOf(decoder, onBlock), parts, format);
    noteDamage(read, await decoder.done, tasks.session.note);
  } finally {
    decoder.stop();
    await decoder.done.catch(() => undefined);
  }
}

/** A read of stereo in windows of `length` samples, left and right in turn. What is short of a window at its end is left out. */
export async function* stereoWindows(
  tasks: TaskGroup,
  read: Read,
  { sampleRate, seconds, length }: { sampleRate: number; seconds: number; length: number },
): AsyncGenerator<Float32Array> {
  const count = Math.floor((seconds * sampleRate) / length + 1e-6);
  const parts = [{ from: 0, samples: count * length, fadeIn: false, fadeOut: false }];
  const reader = new SampleReader(runSamples(tasks, { read, parts }, { sampleRate, channels: 2 }, String));
  try {
    for (let index = 0; index < count; index += 1) yield await reader.read(2 * length);
    await reader.finish();
  } finally {
    await reader.close();
  }
}
