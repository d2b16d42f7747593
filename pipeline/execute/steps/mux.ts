import { declareParameterSets } from '../../../media/containers/avc-track.js';
import { runFfmpeg } from '../../../media/ffmpeg/index.js';
import { displayPath, writeAtomic, writeStamp } from '../../../media/files/index.js';
import { probeVideo } from '../../../media/probe/index.js';
import { muxCommand } from '../../plan/index.js';
import type { StepHandler } from '../step-runner.js';
import { verify } from '../verify.js';

export const mux: StepHandler<'mux'> = async ({ plan, outputs: [name] }, runner) => {
  const { tools } = runner.session;
  let audioBytes = 0;
  await writeAtomic(runner.pathOf(name), async (temporary) => {
    await runFfmpeg(tools, muxCommand(plan, temporary), { ...runner.ffmpegOptions, writes: displayPath(plan.file) });
    if (plan.declaresParameterSets) await declareParameterSets(temporary);
    await writeStamp(temporary, plan.key);
    audioBytes = await verify(plan, probeVideo(tools.ffprobe.path, temporary, runner.signal));
  });
  runner.finished.set(name, { plan, status: 'written', audioBytes });
};
