import { pipeline } from 'node:stream/promises';
import { type Command, type FfmpegOptions, startFfmpeg } from '../../media/ffmpeg/index.js';
import type { AudioPlan } from '../plan/index.js';
import type { TaskGroup } from '../runtime/index.js';
import { type Gains, mixedAudio } from './mix-audio.js';

/** Feeds the edited audio to a command that reads it from standard input, and gives that command's log. */
export async function feedAudio(
  tasks: TaskGroup,
  plan: AudioPlan,
  command: Command,
  options: Partial<FfmpegOptions>,
  gains: Gains = () => 0,
): Promise<string> {
  const consumer = await startFfmpeg(tasks.session.tools, command, {
    ...tasks.ffmpegOptions,
    onTime: String,
    ...options,
  });
  const samples = mixedAudio(tasks, plan, gains, consumer.alive);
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
