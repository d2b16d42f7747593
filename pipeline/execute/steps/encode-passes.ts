import type { Command } from '../../../media/ffmpeg/arguments.js';
import { runFfmpeg } from '../../../media/ffmpeg/run.js';
import { runRead } from '../../analysis/run-read.js';
import type { Read } from '../../plan/plan.js';
import { passCommand } from '../../plan/video/commands.js';
import type { StepHandler } from '../step-runner.js';

export const encodePasses: StepHandler<'encode-passes'> = (step, runner, progress) =>
  runner.session.slots(async () => {
    const { whole, threads, seconds } = step;
    for (const [index, pass] of whole.passes.entries()) {
      const onTime = (time: number): void =>
        progress.update((index + Math.min(1, time / seconds)) / whole.passes.length);
      const command = (read: Read | undefined): Command => passCommand({ ...whole, read }, pass, threads);
      if (whole.read) await runRead(runner, whole.read, command, onTime);
      else await runFfmpeg(runner.session.tools, command(undefined), { ...runner.ffmpegOptions, onTime });
    }
    await runner.storeInCache(step);
  });
