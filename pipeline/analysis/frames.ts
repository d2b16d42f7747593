import { readFile } from 'node:fs/promises';
import { remove, scratchPath } from '../../media/files/scratch.js';
import type { Size } from '../../media/geometry.js';
import type { Frame } from '../../media/images/stills.js';
import type { Rate } from '../../media/probe/facts.js';
import type { Source } from '../model/job.js';
import { decoderThreads } from '../model/machine.js';
import { chunkCommand } from '../plan/video/commands.js';
import type { Format } from '../plan/video/format.js';
import { planFrames } from '../plan/video/frames.js';
import type { TaskGroup } from '../runtime/task-group.js';
import { runRead } from './run-read.js';

/** Frames `from` up to `to` of a source on a grid of `rate`, as a player shows them, fitted into `size`. */
export async function grabFrames(
  tasks: TaskGroup,
  source: Source,
  size: Size,
  rate: Rate,
  from: number,
  to: number,
): Promise<Frame[]> {
  const { tools, workspace, slots, machine } = tasks.session;
  const format: Format = {
    ...size,
    rate,
    variable: false,
    pixels: { format: 'rgb24', matrix: 'rgb', fullRange: true },
    tags: {},
  };
  const frames = to - from;
  const clip = { spec: { file: source.file }, source, ranges: [] };
  const planned = planFrames(clip, { spans: [{ from, to, at: 0, frames }], frames, start: 0 }, format, {
    codec: 'qtrle',
  });
  const file = scratchPath(workspace);
  const chunk = {
    ...planned,
    key: `file:${file}`,
    frames,
    encode: [...tools.dialect.keepTimestamps, '-f', 'rawvideo'],
  };
  await slots(() =>
    runRead(tasks, planned.read, (read) => chunkCommand(read, [chunk], decoderThreads(machine)), String),
  );
  const pixels = await readFile(file);
  await remove(file);
  const bytes = 3 * size.width * size.height;
  return Array.from({ length: frames }, (_, index) => ({
    ...size,
    pixels: pixels.subarray(index * bytes, (index + 1) * bytes),
  }));
}
