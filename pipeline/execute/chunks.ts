import type { Command } from '../../media/ffmpeg/arguments.js';
import { ToolError } from '../../media/ffmpeg/process.js';
import { runFfmpeg } from '../../media/ffmpeg/run.js';
import { displayPath } from '../../media/files/paths.js';
import { chunkCommand } from '../plan/commands.js';
import type { Chunk, Read } from '../plan/plan.js';
import type { Task } from '../runtime/progress.js';
import type { TaskGroup } from '../runtime/task-group.js';

export interface TimedChunk extends Chunk {
  seconds: number;
}

/** Runs a command on a read. A file's index can be wrong, so if skipping ahead gives nothing, it reads from the start. */
export async function runRead(
  tasks: TaskGroup,
  read: Read,
  command: (read: Read) => Command,
  onTime: (seconds: number) => void,
  writes = tasks.ffmpegOptions.writes,
): Promise<void> {
  const { tools, note } = tasks.resources;
  const attempt = (each: Read): ReturnType<typeof runFfmpeg> =>
    runFfmpeg(tools, command(each), { ...tasks.ffmpegOptions, onTime, writes });
  let result = await attempt(read).catch((error: unknown) => {
    if (read.seek.length > 0 && error instanceof ToolError && error.refused) return { frames: 0, log: '' };
    throw error;
  });
  if (result.frames === 0 && read.seek.length > 0) result = await attempt({ ...read, seek: [] });
  if (/error while decoding|corrupt|Invalid NAL|Error (submitting|decoding)/i.test(result.log)) {
    note(`${displayPath(read.file)} has damaged data, so some of its frames may be flawed.`);
  }
}

async function encode(tasks: TaskGroup, group: [TimedChunk, ...TimedChunk[]], task: Task): Promise<void> {
  const { slots, tools, machine } = tasks.resources;
  const [{ read, seconds, copied }] = group;
  // Threads cost time in all, so a decoder gets them only when there is no other work for the cores.
  const threads = slots.pendingCount > 0 ? 1 : Math.min(8, machine.cores);
  if (copied) await runFfmpeg(tools, chunkCommand(read, group, threads), tasks.ffmpegOptions);
  else
    await runRead(
      tasks,
      read,
      (each) => chunkCommand(each, group, threads),
      (time) => task.update(time / seconds),
    );
  task.update(1);
  if (!copied) for (const { key } of group) await tasks.keep(key);
}

/** Starts every chunk that is not yet made or cached, the longest first. Each is then awaited by its key. */
export async function startChunks(tasks: TaskGroup, chunks: readonly TimedChunk[]): Promise<void> {
  const groups = new Map<string, [TimedChunk, ...TimedChunk[]]>();
  const finished = new Map<string, (made: Promise<void> | undefined) => void>();
  const fresh = [...new Map(chunks.map((chunk) => [chunk.key, chunk])).values()].filter(({ key }) => !tasks.has(key));
  for (const { key } of fresh) tasks.file(key, () => new Promise((resolve) => finished.set(key, resolve)));

  for (const chunk of fresh) {
    const shared = chunk.copied ? chunk.key : chunk.read.identity + chunk.read.graph;
    if (await tasks.fetch(chunk.key)) finished.get(chunk.key)?.(undefined);
    else groups.set(shared, [chunk, ...(groups.get(shared) ?? [])]);
  }
  for (const group of [...groups.values()].sort(([a], [b]) => b.cost - a.cost)) {
    const task = tasks.resources.meter.task(group[0].cost * group.length);
    const made = tasks.resources.slots(encode, tasks, group, task);
    for (const { key } of group) finished.get(key)?.(made);
  }
}
