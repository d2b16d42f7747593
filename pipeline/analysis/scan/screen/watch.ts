import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { badInput } from '../../../../media/errors.js';
import { startFfmpeg } from '../../../../media/ffmpeg/index.js';
import { remove, scratchPath } from '../../../../media/files/index.js';
import { decoderThreads, findLastSorted, type Range, type Source } from '../../../model/index.js';
import {
  deinterlaceFilters,
  type Format,
  normalizeFrames,
  seekVideo,
  videoInput,
  videoRead,
} from '../../../plan/index.js';
import type { Task, TaskGroup } from '../../../runtime/index.js';
import { outputOf } from '../../audio/decode.js';
import { noteDamage } from '../../run-read.js';
import { Screen, type Snapshot } from './screen.js';

/** The place, among the frames that a source stores, of the one that shows at a time. */
export const storedFrameAt = ({ facts: { video } }: Source, time: number): number =>
  Math.max(
    0,
    findLastSorted(video.times, (each) => each <= time + 1e-6),
  );

/** Passes the stored frames from `first` to `last`. If a seek lands after the first, it passes none. */
function partFilters({ facts: { video, origin } }: Source, first: number, last: number): string[] {
  const at = (frame: number, slack: number): string => (origin + (video.times[frame] ?? 0) + slack).toFixed(6);
  return [
    ...(last + 1 < video.times.length ? [`settb=AVTB,trim=end=${at(last, 5e-4)}`] : []),
    ...(first > 0 ? [`select='if(n,ld(0),st(0,lte(t,${at(first, 5e-4)})))*gte(t,${at(first, -5e-4)})'`] : []),
  ];
}

/**
 * Looks at every frame that the source stores, on no grid, since any output may show any of them, and hands over
 * those that change. Gives the time of each frame. With a `range`, frames are counted from the one that shows at its start.
 */
export async function watchScreen(
  tasks: TaskGroup,
  source: Source,
  progress: Task,
  onChange: (snapshot: Snapshot) => unknown,
  range: Range = { from: 0, to: Number.POSITIVE_INFINITY },
  seek = range.from > 0 ? seekVideo(source.facts, range.from) : [],
): Promise<number[]> {
  const { tools, machine, workspace, note } = tasks.session;
  const { video, origin } = source.facts;
  const { width, height, rate } = video;
  const pixels = { format: 'yuv420p', matrix: 'bt709', fullRange: false } as const;
  const format: Format = { width: width + 1, height: height + 1, rate, variable: false, pixels, tags: {} };
  const { filters, frame: size } = normalizeFrames(video, format, { fullChroma: false, yuv: true, whole: true });
  const [first, last] = [range.from > 0 ? storedFrameAt(source, range.from) : 0, storedFrameAt(source, range.to)];
  const log = scratchPath(workspace);
  const read = videoRead(source, { spans: [], frames: 0, start: 0 }, rate, [
    ...deinterlaceFilters(video),
    ...partFilters(source, first, last),
    ...filters,
    'scale,format=yuv420p',
    // Frames may share a time, which the muxer would refuse. So their times are logged, and then replaced.
    // An old ffmpeg logs only frames that already have metadata, which bbox adds at almost no cost.
    'settb=AVTB,bbox=min_val=0,metadata=mode=add:key=scan:value=1',
    `metadata=mode=print:key=scan:file=${path.basename(log)},setpts=N/TB`,
  ]);
  const command = {
    inputs: [videoInput({ ...read, seek }, decoderThreads(machine))],
    graph: `${read.graph}[out]`,
    outputs: [{ url: 'pipe:1', options: ['-map', '[out]', ...tools.dialect.keepTimestamps, '-f', 'rawvideo'] }],
  };
  const decoder = await startFfmpeg(tools, command, tasks.ffmpegOptions);
  const frame = Buffer.alloc(size.width * size.height + 2 * Math.ceil(size.width / 2) * Math.ceil(size.height / 2));
  const screen = new Screen(size);
  let [filled, count] = [0, 0];
  try {
    for await (const block of outputOf(decoder, String)) {
      for (let at = 0; at < block.length; ) {
        const copied = block.copy(frame, filled, at);
        [at, filled] = [at + copied, (filled + copied) % frame.length];
        if (filled > 0) continue;
        const snapshot = screen.advance(frame, count);
        count += 1;
        progress.update(count / (last + 1 - first));
        if (!snapshot) continue;
        // On a busy machine the reader can keep the decoder waiting for long, which is no stall.
        const waiting = setInterval(decoder.alive, 100);
        await (async () => onChange(snapshot))().finally(() => clearInterval(waiting));
      }
    }
    noteDamage(read, await decoder.done, note);
  } finally {
    decoder.stop();
    await decoder.done.catch(() => undefined);
  }
  const logged = [...(await readFile(log, 'latin1').catch(() => '')).matchAll(/ pts:(-?\d+)/g)].map(
    ([, pts]) => Number(pts) / 1e6 - origin,
  );
  await remove(log);
  if (count === 0 && seek.length > 0) return watchScreen(tasks, source, progress, onChange, range, []);
  if (count === 0 || filled > 0 || logged.length !== count)
    throw badInput(
      `${source.name} could not be decoded for the scan. Run "screencast check --deep" on it to look for damage.`,
    );
  // The probe rounds times in its own way, and a redaction must name the very frame.
  let time = Number.NEGATIVE_INFINITY;
  return logged.map((own) => {
    // Where frames overlap at a join, each shows only after those that were decoded before it.
    time = Math.max(time, own);
    const known = video.times[findLastSorted(video.times, (each) => each <= time + 1e-4)] ?? 0;
    return time - known < 1e-4 ? known : time;
  });
}
