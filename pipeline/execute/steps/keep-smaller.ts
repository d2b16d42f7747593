import { copyFile, stat } from 'node:fs/promises';
import { dropUserData } from '../../../media/containers/mp4-boxes.js';
import { ScreencastError } from '../../../media/errors.js';
import { runFfmpeg } from '../../../media/ffmpeg/index.js';
import { displayPath, writeAtomic, writeStamp } from '../../../media/files/index.js';
import { probeVideo } from '../../../media/probe/index.js';
import { type Remux, remuxCommand, type Step } from '../../plan/index.js';
import type { StepHandler, StepRunner } from '../step-runner.js';
import { verify } from '../verify.js';

/** A sample decides only where it is this much larger than the source's video. */
const clearly = 1.1;

const sizeOf = async (file: string): Promise<number> => (await stat(file)).size;

/** Writes the source's own video to `file`. False if it does not come out whole, for then the encode is used. */
async function remux({ plan, audioFrom }: Step<'keep-smaller'>, file: string, runner: StepRunner): Promise<boolean> {
  const { tools } = runner.session;
  try {
    const command = remuxCommand(plan, file, audioFrom);
    await runFfmpeg(tools, command, { ...runner.ffmpegOptions, writes: displayPath(plan.file) });
    // Without ffmpeg's name in it, a file with our stamp is still no larger than the source that it repeats.
    if (plan.container === 'mp4' && !runner.job.title && plan.chapters.length === 0) await dropUserData(file);
    await writeStamp(file, plan.key);
    const facts = await probeVideo(tools.ffprobe.path, file, runner.signal);
    await verify(
      { ...plan, expect: { ...plan.expect, video: { ...plan.expect.video, timing: 'source' } } },
      Promise.resolve(facts),
    );
    return facts.video.times.length === plan.remux?.frames;
  } catch (error) {
    if (error instanceof ScreencastError && /^(verification-failed|invalid-input|ffmpeg-failed)$/.test(error.code))
      return false;
    throw error;
  }
}

/** Whether `file` now holds the source's own video, because that is the smaller. */
async function keptSource(step: Step<'keep-smaller'>, file: string, runner: StepRunner): Promise<boolean> {
  const { plan, encoded, sample } = step;
  if (sample) {
    const sizes = await Promise.all(sample.keys.map((key) => sizeOf(runner.pathOf(key))));
    const larger = sizes.reduce((sum, size) => sum + size, 0) > clearly * sample.bytes;
    if (larger && (await remux(step, file, runner))) {
      runner.earlyFinish(plan.file).abort();
      return true;
    }
    await runner.written(encoded);
  }
  const size = await sizeOf(runner.pathOf(encoded));
  // The audio is the same either way, so a file is written only if the source's video leaves room for it.
  const { bytes } = plan.remux as Remux;
  const fits = bytes + (runner.finished.get(encoded)?.audioBytes ?? 0) < size;
  return fits && (await remux(step, file, runner)) && (await sizeOf(file)) < size;
}

export const keepSmaller: StepHandler<'keep-smaller'> = async (step, runner) => {
  const { plan, encoded } = step;
  await writeAtomic(plan.file, async (temporary) => {
    if (await keptSource(step, temporary, runner))
      runner.session.note(
        `${plan.remux?.read.name} already meets ${plan.preset} and is smaller than our encode, so its picture is copied as it is.`,
      );
    else await copyFile(runner.pathOf(encoded), temporary);
  });
  runner.finished.set(plan.file, { plan, status: 'written' });
};
