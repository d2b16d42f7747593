import { pipeline } from 'node:stream/promises';
import type { Command } from '../../media/ffmpeg/arguments.js';
import type { Running } from '../../media/ffmpeg/process.js';
import { type FfmpegOptions, startFfmpeg } from '../../media/ffmpeg/run.js';
import { applyGain, cutSamples } from '../analysis/audio/samples.js';
import { audioReadCommand } from '../plan/commands.js';
import type { AudioPlan } from '../plan/plan.js';
import type { TaskGroup } from '../runtime/task-group.js';

export async function* watched(decoder: Running, onBlock: () => void): AsyncGenerator<Buffer> {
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
  { read, parts }: AudioPlan['runs'][number],
  format: Pick<AudioPlan, 'channels' | 'sampleRate'>,
  onBlock: () => void,
): AsyncGenerator<Buffer> {
  if (!read) return yield* cutSamples(undefined, parts, format);
  const last = parts.at(-1) ?? { from: 0, samples: 0 };
  const decoder = await startFfmpeg(
    tasks.resources.tools,
    audioReadCommand(read, last.from + last.samples + parts.length),
    tasks.ffmpegOptions,
  );
  try {
    yield* cutSamples(watched(decoder, onBlock), parts, format);
    await decoder.done;
  } finally {
    decoder.stop();
    await decoder.done.catch(() => undefined);
  }
}

/** The gain in dB for a source, by its identity. Null leaves that source out altogether. */
export type Gains = (identity: string | undefined) => number | null;

/** The edited sound as raw samples. One source is open at a time, however many there are. */
async function* editedAudio(
  tasks: TaskGroup,
  plan: AudioPlan,
  gains: Gains,
  onBlock: () => void,
): AsyncGenerator<Buffer> {
  let end = 0;
  for (const run of plan.runs) {
    let position = end;
    end += run.parts.reduce((sum, { samples }) => sum + samples, 0);
    const gain = gains(run.read?.identity);
    if (gain === null) continue;
    const ramps = plan.ramps.filter(({ from, to }) => to > position && from < end);
    for await (const block of runSamples(tasks, run, plan, onBlock)) {
      applyGain(block, position, plan.channels, 10 ** (gain / 20), ramps);
      position += block.length / 4 / plan.channels;
      yield block;
    }
  }
}

/** Feeds the edited sound to a command that reads it from standard input, and gives that command's log. */
export async function feedAudio(
  tasks: TaskGroup,
  plan: AudioPlan,
  command: Command,
  options: Partial<FfmpegOptions>,
  gains: Gains = () => 0,
): Promise<string> {
  const consumer = await startFfmpeg(tasks.resources.tools, command, {
    ...tasks.ffmpegOptions,
    onTime: String,
    ...options,
  });
  const samples = editedAudio(tasks, plan, gains, consumer.alive);
  try {
    await pipeline(samples, consumer.stdin);
  } catch (error) {
    // A broken pipe only says that the consumer ended; its own error says why.
    if (error instanceof Error && error.name === 'ScreencastError') consumer.stop();
    await samples.return(undefined);
    await consumer.done;
    throw error;
  }
  return consumer.done;
}
