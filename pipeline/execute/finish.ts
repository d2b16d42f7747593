import { copyFile, stat, writeFile } from 'node:fs/promises';
import { chapterMetadata } from '../../media/containers/ffmetadata.js';
import { streamParts, writeStream } from '../../media/containers/hls.js';
import { readMp4Index } from '../../media/containers/mp4.js';
import { probeWebp, setWebpLength } from '../../media/containers/webp.js';
import { ScreencastError } from '../../media/errors.js';
import type { Command } from '../../media/ffmpeg/arguments.js';
import { runFfmpeg } from '../../media/ffmpeg/run.js';
import { writeAtomic } from '../../media/files/atomic.js';
import { displayPath } from '../../media/files/paths.js';
import { scratchPath } from '../../media/files/scratch.js';
import { readStamp, writeStamp } from '../../media/files/stamp.js';
import type { MediaFacts } from '../../media/probe/facts.js';
import { probeVideo } from '../../media/probe/probe.js';
import { secondsAt } from '../model/timeline/timeline.js';
import { chaptersName, muxCommand } from '../plan/commands.js';
import { singleRunCommand } from '../plan/packaging/single-run.js';
import type { Chunk, OutputPlan } from '../plan/plan.js';
import { fromTheStart } from '../project/text/chapters.js';
import type { TaskGroup } from '../runtime/task-group.js';
import { runRead } from './chunks.js';
import { mismatches } from './verify.js';

export async function isUpToDate({ file, key, container }: OutputPlan): Promise<boolean> {
  return (await readStamp(file)) === key && (container !== 'hls' || (await streamParts(file)) !== undefined);
}

export async function bytesOf({ file, container }: OutputPlan): Promise<number> {
  const files = [file, ...((container === 'hls' && (await streamParts(file))) || [])];
  return (await Promise.all(files.map((each) => stat(each)))).reduce((sum, { size }) => sum + size, 0);
}

async function verify(plan: OutputPlan, probed: Promise<MediaFacts>): Promise<void> {
  const faults = await probed.then(
    (facts) =>
      mismatches(plan.expect, facts).map(
        ({ property, wanted, found }) => `${property}: wanted ${wanted}, found ${found}`,
      ),
    (error: unknown) => {
      if (error instanceof ScreencastError && error.code !== 'invalid-input') throw error;
      return ['it cannot be read as a video'];
    },
  );
  if (faults.length === 0) return;
  throw new ScreencastError(
    'verification-failed',
    `${displayPath(plan.file)} came out wrong, so it was not kept (${faults.join('; ')}). ` +
      'Run "screencast check --deep" on the sources to look for damage, and "screencast cache clear" before trying again.',
  );
}

async function assemble(tasks: TaskGroup, plan: OutputPlan, file: string): Promise<void> {
  const { container, video, timeline, chapters, key } = plan;
  if (chapters.length > 0) {
    await tasks.file(chaptersName(key), () =>
      writeFile(tasks.pathOf(chaptersName(key)), chapterMetadata(fromTheStart(chapters))),
    );
  }
  if (plan.mux)
    await runFfmpeg(tasks.resources.tools, muxCommand(plan, file), {
      ...tasks.ffmpegOptions,
      writes: displayPath(plan.file),
    });
  else await copyFile(tasks.pathOf(video.whole?.key ?? ''), file);
  if (container === 'webp') await setWebpLength(file, secondsAt(timeline.frames, timeline.rate));
  await writeStamp(file, key);
  await verify(
    plan,
    container === 'webp' ? probeWebp(file) : probeVideo(tasks.resources.tools.ffprobe.path, file, tasks.signal),
  );
}

/** Makes an output for which there is a `oneRunCommand`. */
export function makeInOneRun(tasks: TaskGroup, plan: OutputPlan): Promise<void> {
  const { slots, machine, meter } = tasks.resources;
  const [{ read, cost }] = plan.video.chunks as [Chunk];
  const task = meter.task(cost);
  const onTime = (time: number): void => task.update(time / secondsAt(plan.timeline.frames, plan.timeline.rate));
  return writeAtomic(plan.file, async (temporary) => {
    const command = singleRunCommand(plan, temporary, Math.min(8, machine.cores)) as Command;
    await slots(() => runRead(tasks, read, () => command, onTime, displayPath(plan.file)));
    await writeStamp(temporary, plan.key);
    await verify(plan, readMp4Index(temporary));
  });
}

/** Joins the finished picture and sound, and gives the file its name only once it matches the plan. */
export async function finishOutput(tasks: TaskGroup, plan: OutputPlan): Promise<void> {
  const { file, key, timeline, segmentFrames, audio } = plan;
  if (!segmentFrames) return writeAtomic(file, (temporary) => assemble(tasks, plan, temporary));
  const mp4 = scratchPath(tasks.resources.workspace);
  await assemble(tasks, plan, mp4);
  const lengths = {
    seconds: secondsAt(timeline.frames, timeline.rate),
    segmentSeconds: secondsAt(segmentFrames, timeline.rate),
  };
  const stream = { ...plan.expect.video, ...lengths, playlist: file, key, hasAudio: audio !== undefined };
  await writeStream(tasks.resources.tools, mp4, stream, { ...tasks.ffmpegOptions, writes: displayPath(file) });
}
