import { throwIfAborted } from '../../media/errors.js';
import { type Command, runFfmpeg, showsDamage, ToolError } from '../../media/ffmpeg/index.js';
import type { Read } from '../plan/index.js';
import type { TaskGroup } from '../runtime/index.js';

/** Runs a command on a read. A file's index can be wrong, so if skipping ahead gives nothing, it reads from the start. */
export async function runRead(
  tasks: TaskGroup,
  read: Read,
  command: (read: Read) => Command,
  onTime: (seconds: number) => void,
  { writes = tasks.ffmpegOptions.writes, signal = tasks.signal, run = runFfmpeg } = {},
): Promise<void> {
  const { tools, note } = tasks.session;
  const attempt = (each: Read): ReturnType<typeof runFfmpeg> =>
    run(tools, command(each), { ...tasks.ffmpegOptions, onTime, writes, signal });
  let result = await attempt(read).catch((error: unknown) => {
    if (read.seek.length > 0 && error instanceof ToolError && error.refused) return { frames: 0, log: '' };
    throw error;
  });
  if (result.frames === 0 && read.seek.length > 0) result = await attempt({ ...read, seek: [] });
  noteDamage(read, result.log, note);
  // ffmpeg 9 may report no time at all for a short read. A listener that stops the work must hear before the output is in place.
  onTime(Number.POSITIVE_INFINITY);
  throwIfAborted(tasks.signal);
}

export function noteDamage({ name }: Read, log: string, note: (text: string) => void): void {
  if (showsDamage(log)) note(`${name} has damaged data, so some of its frames or sound may be flawed.`);
}
