import { readMp4Index } from '../../../media/containers/mp4.js';
import { writeAtomic } from '../../../media/files/atomic.js';
import { displayPath } from '../../../media/files/paths.js';
import { writeStamp } from '../../../media/files/stamp.js';
import { runRead } from '../../analysis/run-read.js';
import { singleRunCommand } from '../../plan/packaging/single-run.js';
import type { Chunk } from '../../plan/plan.js';
import type { StepHandler } from '../step-runner.js';
import { verify } from '../verify.js';

export const encodeFile: StepHandler<'encode-file'> = async ({ plan, threads, seconds }, runner, progress) => {
  const [{ read }] = plan.video.chunks as [Chunk];
  const onTime = (time: number): void => progress.update(time / seconds);
  await writeAtomic(plan.file, async (temporary) => {
    const command = singleRunCommand(plan, temporary, threads);
    await runner.session.slots(() => runRead(runner, read, () => command, onTime, displayPath(plan.file)));
    await writeStamp(temporary, plan.key);
    await verify(plan, readMp4Index(temporary));
  });
  runner.finished.set(plan.file, { plan, status: 'written' });
};
