import { writeFile } from 'node:fs/promises';
import { runFfmpeg } from '../../media/ffmpeg/run.js';
import { secondsAt } from '../model/timeline/timeline.js';
import { listName, passCommand } from '../plan/commands.js';
import type { OutputPlan, WholeEncode } from '../plan/plan.js';
import type { TaskGroup } from '../runtime/task-group.js';
import { runRead, startChunks } from './chunks.js';

/** Waits for a plan's chunks, and writes the list that joins them. */
async function joinChunks(tasks: TaskGroup, { video, timeline }: OutputPlan, key: string): Promise<void> {
  const lines = ['ffconcat version 1.0'];
  const micro = (frame: number): number => Math.round(secondsAt(frame, timeline.rate) * 1e6);
  let at = 0;
  for (const chunk of video.chunks) {
    await tasks.file(chunk.key, () => Promise.reject(new Error(`Chunk ${chunk.key} was never started.`)));
    // Each length is a difference of exact positions, so rounding does not add up.
    lines.push(`file ${chunk.key}`, `duration ${((micro(at + chunk.frames) - micro(at)) / 1e6).toFixed(6)}`);
    at += chunk.frames;
  }
  await tasks.file(listName(key), () => writeFile(tasks.pathOf(listName(key)), `${lines.join('\n')}\n`));
}

async function encodeWhole(tasks: TaskGroup, plan: OutputPlan, whole: WholeEncode): Promise<void> {
  const { tools, slots, meter, machine } = tasks.resources;
  const task = meter.task(whole.cost);
  const seconds = secondsAt(plan.timeline.frames, plan.timeline.rate);
  await joinChunks(tasks, plan, whole.key);
  await slots(async () => {
    for (const [index, pass] of whole.passes.entries()) {
      const onTime = (time: number): void => task.update((index + time / seconds) / whole.passes.length);
      const threads = Math.min(8, machine.cores);
      if (whole.read)
        await runRead(tasks, whole.read, (read) => passCommand({ ...whole, read }, pass, threads), onTime);
      else await runFfmpeg(tools, passCommand(whole, pass, threads), { ...tasks.ffmpegOptions, onTime });
    }
  });
  task.update(1);
  await tasks.keep(whole.key);
}

/** Starts the pictures of several outputs together, so that they can share decoding. Gives a way to await each. */
export async function startVideos(
  tasks: TaskGroup,
  plans: readonly OutputPlan[],
): Promise<(plan: OutputPlan) => Promise<void>> {
  const needed: OutputPlan[] = [];
  for (const plan of plans) {
    const key = plan.video.whole?.key;
    if (key && (tasks.has(key) || (await tasks.fetch(key)))) tasks.file(key, async () => undefined);
    else needed.push(plan);
  }
  const chunks = needed.flatMap(({ video, timeline }) =>
    video.chunks.map((chunk) => ({ ...chunk, seconds: secondsAt(chunk.frames, timeline.rate) })),
  );
  await startChunks(tasks, chunks);
  return (plan) => {
    const { whole } = plan.video;
    return whole ? tasks.file(whole.key, () => encodeWhole(tasks, plan, whole)) : joinChunks(tasks, plan, plan.key);
  };
}
