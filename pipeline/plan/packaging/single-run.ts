import type { Command } from '../../../media/ffmpeg/arguments.js';
import { secondsAt } from '../../model/index.js';
import { uneditedAudio } from '../audio/commands.js';
import { shiftedInput } from '../commands.js';
import type { Chunk, OutputPlan } from '../plan.js';
import { chunkCommand } from '../video/commands.js';
import { videoEncoders } from '../video/encoders/by-codec.js';

/** Beyond this, starting ffmpeg four times is a small part of the work. */
const longestSeconds = 120;

const withoutOption = (options: readonly string[], flag: string): string[] =>
  options.filter((option, index) => option !== flag && options[index - 1] !== flag);

/** Whether the output is a short, uncut MP4, which one ffmpeg can make whole. */
export function fitsSingleRun({ video, audio, timeline, container, chapters, expect }: OutputPlan): boolean {
  const [chunk, anotherChunk] = video.chunks;
  if (expect.captionTracks > 0 || chunk?.images?.length || chunk?.parts?.length) return false;
  if (!chunk || anotherChunk || chunk.copied || video.whole || chunk.read.seek.length > 0) return false;
  if (audio && ('copy' in audio ? !audio.entire : uneditedAudio(audio)?.file !== chunk.read.file)) return false;
  const verifiable = videoEncoders[expect.video.codec].singleRun && (expect.audio?.codec ?? 'aac') === 'aac';
  const short = secondsAt(timeline.frames, timeline.rate) <= longestSeconds;
  return container === 'mp4' && chapters.length === 0 && short && verifiable === true;
}

/** Encodes video and audio straight into the file. */
export function singleRunCommand({ video, audio, mux = [] }: OutputPlan, file: string, threads: number): Command {
  const [chunk] = video.chunks as [Chunk];
  const { inputs, graph = '', outputs } = chunkCommand(chunk.read, [chunk], threads);
  // A chunk may do without an edit list, but the finished file needs one to hide the audio encoder's delay.
  const [graphs, options] = [[graph], withoutOption(withoutOption(outputs[0]?.options ?? [], '-f'), '-use_editlist')];
  if (audio && !('copy' in audio)) {
    graphs.push(`${uneditedAudio(audio)?.graph}[audio]`);
    options.push('-map', '[audio]', ...withoutOption(audio.encode, '-f'), '-max_muxing_queue_size', '100000');
  } else if (audio?.entire) {
    inputs.push(shiftedInput(audio.read, audio.entire.origin));
    options.push('-map', `1:${audio.entire.stream}`, '-c:a', 'copy', '-max_muxing_queue_size', '100000');
  }
  return {
    inputs,
    graph: graphs.join(';'),
    outputs: [{ url: `file:${file}`, options: [...options, ...withoutOption(mux, '-c')] }],
  };
}
