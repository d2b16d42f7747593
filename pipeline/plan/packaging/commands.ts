import type { Command, Endpoint } from '../../../media/ffmpeg/arguments.js';
import { shiftedInput } from '../commands.js';
import type { OutputPlan, Remux } from '../plan.js';
import { listInput } from '../video/commands.js';

const audioInput = ({ audio }: OutputPlan): Endpoint | undefined =>
  audio && { url: audio.key, options: 'copy' in audio ? ['-copyts', '-itsoffset', (-audio.start).toFixed(6)] : [] };

function joinCommand(
  { key, chapters, captionTracks: tracks, mux = [] }: OutputPlan,
  file: string,
  [video, videoOptions]: [Endpoint, string[]],
  audio: Endpoint | undefined,
): Command {
  const inputs = [video, ...(audio ? [audio] : [])];
  const maps = [
    ...videoOptions,
    ...(audio ? ['-map', '1:a'] : []),
    '-map_chapters',
    chapters.length > 0 ? `${inputs.length}` : '-1',
  ];
  if (chapters.length > 0) inputs.push({ url: chaptersName(key), options: ['-f', 'ffmetadata'] });
  const captions = tracks.flatMap(({ name, format, language }, number) => {
    inputs.push({ url: name, options: ['-f', format] });
    const codec = format === 'ass' ? 'mov_text' : 'copy';
    return [
      '-map',
      `${inputs.length - 1}:s`,
      `-c:s:${number}`,
      codec,
      `-metadata:s:s:${number}`,
      `language=${language}`,
    ];
  });
  return { inputs, outputs: [{ url: `file:${file}`, options: [...maps, ...mux, ...captions] }] };
}

export const chaptersName = (key: string): string => `${key}.chapters`;

export function muxCommand(plan: OutputPlan, file: string): Command {
  const { whole, chunks } = plan.video;
  const mixed = chunks.some(({ copied }) => copied);
  const video = whole ? { url: whole.key, options: [] } : listInput(plan.key, mixed);
  return joinCommand(plan, file, [video, ['-map', '0:v']], audioInput(plan));
}

/** Joins the source's own video and the output's audio, which is in `audioFrom` where that has no working file of its own. */
export function remuxCommand(plan: OutputPlan, file: string, audioFrom?: string): Command {
  const { read, stream, origin } = plan.remux as Remux;
  const audio = plan.audio && audioFrom ? { url: audioFrom, options: [] } : audioInput(plan);
  return joinCommand(plan, file, [shiftedInput(read, origin), ['-map', `0:${stream}`, '-map_metadata:s', '-1']], audio);
}
