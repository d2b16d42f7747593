import { runFfmpeg } from '../../../media/ffmpeg/run.js';
import { noteDamage } from '../../analysis/run-read.js';
import { uneditedAudioCommand } from '../../plan/audio/commands.js';
import type { StepHandler } from '../step-runner.js';

export const encodeAudio: StepHandler<'encode-audio'> = async (step, runner, progress) => {
  const onTime = (time: number): void => progress.update(time / step.seconds);
  const { log } = await runFfmpeg(runner.session.tools, uneditedAudioCommand(step.read, step.audio), {
    ...runner.ffmpegOptions,
    onTime,
  });
  noteDamage(step.read, log, runner.session.note);
  await runner.storeInCache(step);
};
