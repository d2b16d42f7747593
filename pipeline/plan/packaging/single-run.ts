import type { Command } from '../../../media/ffmpeg/arguments.js';
import { secondsAt } from '../../model/timeline/timeline.js';
import { chunkCommand, uneditedAudio } from '../commands.js';
import type { OutputPlan } from '../plan.js';

/** Beyond this, starting ffmpeg four times is a small part of the work. */
const longestSeconds = 60;

const withoutOption = (options: readonly string[], flag: string): string[] =>
  options.filter((option, index) => option !== flag && options[index - 1] !== flag);

/** For a short, uncut MP4: one command that encodes picture and sound straight into the file. It leaves nothing to cache. */
export function singleRunCommand(plan: OutputPlan, file: string, threads: number): Command | undefined {
  const { video, audio, mux, timeline, container, chapters, expect } = plan;
  const [chunk, anotherChunk] = video.chunks;
  const plain =
    chunk && !anotherChunk && !chunk.copied && !video.whole && chunk.read.seek.length === 0 && chapters.length === 0;
  const usual = container === 'mp4' && expect.video.codec === 'h264' && (expect.audio?.codec ?? 'aac') === 'aac';
  if (!plain || !usual || !mux || secondsAt(timeline.frames, timeline.rate) > longestSeconds) return undefined;
  const { inputs, graph = '', outputs } = chunkCommand(chunk.read, [chunk], threads);
  const [graphs, options] = [[graph], withoutOption(outputs[0]?.options ?? [], '-f')];
  if (audio) {
    if ('copy' in audio) return undefined;
    const read = uneditedAudio(audio);
    if (read?.file !== chunk.read.file) return undefined;
    graphs.push(`${read.graph}[sound]`);
    options.push('-map', '[sound]', ...withoutOption(audio.encode, '-f'), '-max_muxing_queue_size', '100000');
  }
  return {
    inputs,
    graph: graphs.join(';'),
    outputs: [{ url: `file:${file}`, options: [...options, ...withoutOption(mux, '-c')] }],
  };
}
