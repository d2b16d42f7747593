import type { Command, Endpoint } from '../../media/ffmpeg/arguments.js';
import { safeInputOptions, stillDemuxer } from '../../media/probe/demuxers.js';
import type { ContainerFacts } from '../../media/probe/facts.js';
import type { Source } from '../model/index.js';
import type { Read } from './plan.js';

// The ffmpeg commands of a plan. Working files are named by their keys, relative to the workspace.

export function sourceRead({ file, name, identity, facts }: Source<ContainerFacts>, seek: string[], graph = ''): Read {
  return { file, name, identity, seek, graph, options: facts.inputOptions };
}

export function readInput({ file, seek, still, options: needed = [] }: Read, options: string[] = []): Endpoint {
  return {
    url: `file:${file}`,
    options: [...(still ? ['-f', stillDemuxer] : safeInputOptions), '-copyts', ...needed, ...options, ...seek],
  };
}

/** A source as the input of a stream copy, with its clock moved so that the output starts at 0. */
export const shiftedInput = (read: Read, origin: number): Endpoint =>
  readInput(read, ['-itsoffset', (-origin).toFixed(6)]);

/** Output options that leave out the source's metadata. */
export const noMetadata = ['-map_metadata', '-1', '-map_chapters', '-1'];

export function copyCommand(key: string, read: Read, options: string[]): Command {
  return { inputs: [readInput(read)], outputs: [{ url: key, options: [...noMetadata, ...options] }] };
}
