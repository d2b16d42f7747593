import { copyFile } from 'node:fs/promises';
import { loadMp4Parser, readMp4Index } from '../../../media/containers/mp4.js';
import { displayPath, storeCachedFile, writeAtomic, writeStamp } from '../../../media/files/index.js';
import { probeVideo } from '../../../media/probe/index.js';
import { runRead } from '../../analysis/index.js';
import { type Chunk, singleRunCommand } from '../../plan/index.js';
import type { StepHandler } from '../step-runner.js';
import { verify } from '../verify.js';

export const encodeFile: StepHandler<'encode-file'> = async (
  { plan, outputs: [name], threads, seconds, fromCache },
  runner,
  progress,
) => {
  const { slots, cache, tools } = runner.session;
  // An index does not tell the rate or channels of every kind of AAC.
  const ownAudio = !plan.audio || !('copy' in plan.audio);
  const [{ read }] = plan.video.chunks as [Chunk];
  const onTime = (time: number): void => progress.update(time / seconds);
  // The cache gets a copy: through a link, a user's change to the output would reach it.
  const cached = runner.pathOf(plan.key);
  let audioBytes = 0;
  await writeAtomic(runner.pathOf(name), async (temporary) => {
    if (fromCache) return copyFile(cached, temporary);
    const command = singleRunCommand(plan, temporary, threads);
    await Promise.all([
      slots(() => runRead(runner, read, () => command, onTime, { writes: displayPath(plan.file) })),
      ownAudio && loadMp4Parser(),
    ]);
    await writeStamp(temporary, plan.key);
    audioBytes = await verify(
      plan,
      ownAudio ? readMp4Index(temporary) : probeVideo(tools.ffprobe.path, temporary, runner.signal),
    );
    if (cache) await copyFile(temporary, cached).then(() => storeCachedFile(plan.key, cached), String);
  });
  runner.finished.set(name, { plan, status: 'written', audioBytes });
};
