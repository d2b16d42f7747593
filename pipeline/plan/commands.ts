import type { Command, Endpoint } from '../../media/ffmpeg/arguments.js';
import { safeInputOptions, stillDemuxer } from '../../media/probe/scan.js';
import type { AudioCopy, AudioPlan, Chunk, OutputPlan, Read, WholeEncode } from './plan.js';

// The ffmpeg commands of a plan. Working files are named by their keys, relative to the workspace.

export function readInput({ file, seek, still }: Read, options: string[] = []): Endpoint {
  return {
    url: `file:${file}`,
    options: [...(still ? ['-f', stillDemuxer] : safeInputOptions), '-copyts', ...options, ...seek],
  };
}

export function videoInput(read: Read, threads: number): Endpoint {
  // Rebuilding the filters when the picture changes size would make them lose count of the frames.
  return readInput(read, ['-reinit_filter:v', '0', '-threads', `${threads}`, '-filter_complex_threads', `${threads}`]);
}

export const listName = (key: string): string => `${key}.ffconcat`;

export const chaptersName = (key: string): string => `${key}.chapters`;

function listInput(key: string, mixedEncoders = false): Endpoint {
  // Converting puts each encoder's headers before its keyframes, where a player that seeks finds them.
  return { url: listName(key), options: ['-f', 'concat', '-auto_convert', mixedEncoders ? '1' : '0'] };
}

/** Labels inside filters must differ between the branches of one graph. */
const chain = (filters: readonly string[], branch: number): string =>
  filters.join(',').replaceAll('{branch}', `${branch}`);

const bare = ['-map_metadata', '-1', '-map_chapters', '-1'];

export function copyCommand(key: string, read: Read, options: string[]): Command {
  return { inputs: [readInput(read)], outputs: [{ url: key, options: [...bare, ...options] }] };
}

/** Makes chunks that share a read, decoding once. */
export function chunkCommand(read: Read, chunks: readonly Chunk[], threads: number): Command {
  if (chunks[0]?.copied) return copyCommand(chunks[0].key, read, chunks[0].encode);
  const branches = chunks.map((_, index) => `[in${index}]`);
  const chains = chunks.map(({ filters }, index) => `${branches[index]}${chain(filters, index)}[out${index}]`);
  return {
    inputs: [videoInput(read, threads)],
    // A split, even into one, costs a copy of every frame.
    graph: [`${read.graph}${chunks.length > 1 ? `,split=${chunks.length}` : ''}${branches.join('')}`, ...chains].join(
      ';',
    ),
    outputs: chunks.map(({ key, encode }, index) => ({
      url: key,
      options: ['-map', `[out${index}]`, ...bare, ...encode],
    })),
  };
}

export function passCommand(whole: WholeEncode, pass: WholeEncode['passes'][number], threads: number): Command {
  const { key, read } = whole;
  // Each encode has a pass log of its own, though the key that names it cannot be part of what is hashed.
  const named = (text: string): string => text.replaceAll('{key}', key);
  const left = pass.reads ? [{ url: named(pass.reads), options: [] }] : [];
  return {
    inputs: [read ? videoInput(read, threads) : listInput(key), ...left],
    graph: `${read ? `${read.graph},` : '[0:v]'}${chain(pass.filters, 0)}[out]`,
    outputs: [{ url: named(pass.writes ?? key), options: ['-map', '[out]', ...bare, ...pass.encode.map(named)] }],
  };
}

export function audioReadCommand(read: Read, samples: number): Command {
  return {
    inputs: [readInput(read)],
    graph: `${read.graph},atrim=end_sample=${samples}[out]`,
    outputs: [{ url: 'pipe:1', options: ['-map', '[out]', '-f', 'f32le'] }],
  };
}

export function samplesInput({ sampleRate, channels }: AudioPlan): Endpoint {
  return { url: 'pipe:0', options: ['-f', 'f32le', '-ar', `${sampleRate}`, '-ac', `${channels}`] };
}

function audioEncodeCommand(plan: AudioPlan): Command {
  const { key, filters, encode } = plan;
  return {
    inputs: [samplesInput(plan)],
    graph: `[0:a]${['anull', ...filters].join(',')}[out]`,
    outputs: [{ url: key, options: ['-map', '[out]', ...encode] }],
  };
}

/** The filters that give a plan's sound straight from its source, where no sample of it is edited. */
export function uneditedAudio({ runs, ramps, loudness, filters }: AudioPlan): Read | undefined {
  const [{ read, parts: [part, anotherPart] = [] } = {}, anotherRun] = runs;
  if (
    !read ||
    !part ||
    anotherPart ||
    anotherRun ||
    part.fadeIn ||
    part.fadeOut ||
    ramps.length > 0 ||
    loudness !== undefined
  )
    return undefined;
  return { ...read, graph: [read.graph, `atrim=end_sample=${part.samples}`, 'asetpts=N/SR/TB', ...filters].join(',') };
}

export function uneditedAudioCommand(read: Read, { key, encode }: AudioPlan): Command {
  return {
    inputs: [readInput(read)],
    graph: `${read.graph}[out]`,
    outputs: [{ url: key, options: ['-map', '[out]', ...bare, ...encode] }],
  };
}

export function audioCommand(audio: AudioPlan | AudioCopy): Command {
  return 'copy' in audio ? copyCommand(audio.key, audio.read, audio.copy) : audioEncodeCommand(audio);
}

export function muxCommand({ key, video, audio, chapters, mux = [] }: OutputPlan, file: string): Command {
  const inputs = [
    video.whole
      ? { url: video.whole.key, options: [] }
      : listInput(
          key,
          video.chunks.some(({ copied }) => copied),
        ),
  ];
  if (audio)
    inputs.push({
      url: audio.key,
      options: 'copy' in audio ? ['-copyts', '-itsoffset', (-audio.start).toFixed(6)] : [],
    });
  const maps = [
    '-map',
    '0:v',
    ...(audio ? ['-map', '1:a'] : []),
    '-map_chapters',
    chapters.length > 0 ? `${inputs.length}` : '-1',
  ];
  if (chapters.length > 0) inputs.push({ url: chaptersName(key), options: ['-f', 'ffmetadata'] });
  return { inputs, outputs: [{ url: `file:${file}`, options: [...maps, ...mux] }] };
}
