import type { Command, Endpoint } from '../../../media/ffmpeg/arguments.js';
import { noMetadata, readInput } from '../commands.js';
import type { Chunk, Read, WholeEncode } from '../plan.js';

export function videoInput(read: Read, threads: number): Endpoint {
  // Rebuilding the filters when the video changes size would make them lose count of the frames.
  return readInput(read, ['-reinit_filter:v', '0', '-threads', `${threads}`, '-filter_complex_threads', `${threads}`]);
}

export const listName = (key: string): string => `${key}.ffconcat`;

export function listInput(key: string, mixedEncoders = false): Endpoint {
  // auto_convert repeats each encoder's headers before its keyframes, so that a player which seeks finds them.
  return { url: listName(key), options: ['-f', 'concat', '-auto_convert', mixedEncoders ? '1' : '0'] };
}

/** Labels inside filters must differ between the branches of one graph. */
const chain = (filters: readonly string[], branch: number): string =>
  filters.join(',').replaceAll('{branch}', `${branch}`);

/** Filters that hand frames on to these labels. A split, even into one, costs a copy of every frame. */
const fanOut = (labels: readonly string[]): string =>
  (labels.length > 1 ? `,split=${labels.length}` : '') + labels.join('');

const sourceLabel = /^\[\d+:\d+\]/;

/** Makes chunks that start from the same keyframe, decoding once. */
export function chunkCommand(read: Read, chunks: readonly Chunk[], threads: number): Command {
  const graphs = [...new Set(chunks.map((chunk) => chunk.read.graph))];
  const reads = graphs.map((graph, number) => {
    const branches = chunks.flatMap((chunk, index) => (chunk.read.graph === graph ? `[in${index}]` : []));
    const own = graph.replace(sourceLabel, '[read]').replace(/\[([a-z]\w*)\]/gi, `[$1_${number}]`);
    return (graphs.length > 1 ? own : graph) + fanOut(branches);
  });
  const shared = `${sourceLabel.exec(read.graph)?.[0]}null${fanOut(graphs.map((_, number) => `[read_${number}]`))}`;
  const chains = chunks.map(({ filters }, index) => `[in${index}]${chain(filters, index)}[out${index}]`);
  return {
    inputs: [videoInput(read, threads)],
    graph: [...(graphs.length > 1 ? [shared] : []), ...reads, ...chains].join(';'),
    outputs: chunks.map(({ key, encode }, index) => ({
      url: key,
      options: ['-map', `[out${index}]`, ...noMetadata, ...encode],
    })),
  };
}

/** A pass's files are named after the key. Its options hold `{key}` instead, because the key is a hash of them. */
export const withKey = (text: string, key: string): string => text.replaceAll('{key}', key);

export function passCommand(whole: WholeEncode, pass: WholeEncode['passes'][number], threads: number): Command {
  const { key, read } = whole;
  const named = (text: string): string => withKey(text, key);
  const left = pass.reads ? [{ url: named(pass.reads), options: [] }] : [];
  return {
    inputs: [read ? videoInput(read, threads) : listInput(key), ...left],
    graph: `${read ? `${read.graph},` : '[0:v]'}${chain(pass.filters, 0)}[out]`,
    outputs: [
      {
        url: pass.palette ? 'pipe:1' : named(pass.writes ?? key),
        options: ['-map', '[out]', ...noMetadata, ...pass.encode.map(named)],
      },
    ],
  };
}
