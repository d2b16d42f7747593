import path from 'node:path';
import { displayPath, isInside, realPath } from '../../media/files/index.js';
import { expandPattern } from '../../media/files/patterns.js';
import { looksLikeVideo } from '../../media/probe/index.js';
import { holdsWords } from '../project/captions/auto.js';

export interface Found {
  /** The folder that the output folder mirrors. */
  base: string;
  videos: string[];
  /** Inputs and folders that could not be read. */
  faults: { source: string; message: string }[];
  /** How many files were neither videos nor captions. */
  others: number;
}

function commonFolder(folders: readonly string[]): string {
  return folders.reduce((common, folder) => {
    let shared = common;
    while (!isInside(shared, folder) && path.dirname(shared) !== shared) shared = path.dirname(shared);
    return shared;
  }, folders[0] ?? process.cwd());
}

const isCaptions = async (file: string): Promise<boolean> =>
  /\.(srt|vtt)$/i.test(file) || (file.endsWith('.json') && (await holdsWords(file)));

/** The videos that files, folders and patterns stand for. `isOutput` tells the batch's own files, where they lie among them. */
export async function discover(
  inputs: readonly string[],
  output: string,
  isOutput: (file: string) => Promise<boolean>,
): Promise<Found> {
  const [videos, others, bases] = [new Set<string>(), new Set<string>(), [] as string[]];
  const faults: Found['faults'] = [];
  const realOutput = await realPath(output);
  for (const input of inputs) {
    // A shell that expands * names the output folder along with the rest.
    if (inputs.length > 1 && (await realPath(input)) === realOutput && (await isOutput(output))) continue;
    const { base, files, unreadable, named = false } = await expandPattern(input, realOutput);
    if (base) bases.push(base);
    else
      faults.push({
        source: path.resolve(input),
        message: `${displayPath(path.resolve(input))} does not exist. Check its name and folder.`,
      });
    for (const source of unreadable)
      faults.push({ source, message: `${displayPath(source)} cannot be listed. Check its permissions.` });
    for (const file of files) {
      if (path.basename(file).startsWith('._') || (await isOutput(file))) continue;
      if (await looksLikeVideo(file, named)) videos.add(file);
      else if (named || !(await isCaptions(file))) others.add(file);
    }
  }
  return { base: commonFolder(bases), videos: [...videos], faults, others: others.size };
}
