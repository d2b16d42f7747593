import { runFfmpeg } from '../../../media/ffmpeg/run.js';
import { uneditedAudioCommand } from '../../plan/audio/commands.js';
import type { StepHandler } from '../step-runner.js';

export const encodeAudio: StepHandler<'encode-audio'> = async (step, runner, progress) => {
  const onTime = (time: number): void => progress.update(time / step.seconds);
  await runFfmpeg(runner.session.tools, uneditedAudioCommand(step.read, step.audio), {
    ...runner.ffmpegOptions,
    onTime,
  });
  await runner.storeInCache(step);
};
