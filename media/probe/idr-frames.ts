import { runFfmpeg } from '../ffmpeg/run.js';
import type { Toolchain } from '../ffmpeg/toolchain.js';
import type { MediaFacts } from './facts.js';
import { safeInputOptions } from './scan.js';

/**
 * The times of an H.264 stream's IDR frames. Only these cut every tie to earlier frames; a container marks
 * other frames as keyframes too.
 */
export async function findIdrTimes(
  tools: Toolchain,
  file: string,
  { video, origin }: MediaFacts,
  options: { cwd: string; signal?: AbortSignal },
): Promise<number[]> {
  const times: number[] = [];
  let tick = 0;
  const onLine = (line: string): void => {
    const [, num, den] = /^#tb 0: (\d+)\/(\d+)/.exec(line) ?? [];
    if (num) tick = Number(num) / Number(den);
    const [, , pts, , size] = line.split(',').map(Number);
    if (!line.startsWith('#') && pts !== undefined && Number(size) > 0) times.push(pts * tick - origin);
  };
  const onlyIdr = ['-map', `0:${video.index}`, '-c', 'copy', '-bsf:v', 'filter_units=pass_types=5', '-f', 'framecrc'];
  const command = {
    inputs: [{ url: `file:${file}`, options: [...safeInputOptions, '-copyts'] }],
    outputs: [{ url: 'pipe:1', options: onlyIdr }],
  };
  await runFfmpeg(tools, command, { ...options, onLine });
  return times;
}
