import path from 'node:path';
import { displayPath, statIfThere } from '../../../media/files/index.js';
import { readText } from '../../../media/text/decode.js';
import type { TextOptions } from '../../../media/text/options.js';
import type { Captions } from '../../edits/index.js';
import { isAuto } from '../../input/index.js';
import type { Transcript } from '../../model/index.js';
import { readCaptionFile } from './captions.js';
import { captionNames, findSidecars, type Sidecar } from './sidecars.js';
import { looksLikeWords } from './words-file.js';

/** Whether captions of this name come from speech. `file` is where it would lie, since a real file called "auto" is still read. */
export const meansAuto = async (name: string, file: string): Promise<boolean> =>
  isAuto(name) && !(await statIfThere(file))?.isFile();

/** The name of a file beside a recording, such as take.srt. */
export const beside = (recording: string, extension: string): string =>
  path.join(path.dirname(recording), `${path.parse(recording).name}.${extension}`);

export const holdsWords = async (file: string): Promise<boolean> =>
  looksLikeWords(await readText(file).catch(() => ''));

/** The corrected captions that a user keeps beside a recording, with its words first. `names` are the captions in its folder. */
export async function findKept(recording: string, names?: readonly string[]): Promise<Sidecar[]> {
  const words = beside(recording, 'json');
  const found = (await holdsWords(words)) ? [{ file: words }] : [];
  for (const sidecar of findSidecars(recording, names ?? (await captionNames(path.dirname(recording)))))
    if ((await statIfThere(sidecar.file))?.size) found.push(sidecar);
  return found;
}

/** Reads kept files, of which the first in each language counts. One that cannot be read is an error, since it holds corrections. */
async function readKept(kept: readonly Sidecar[], options: TextOptions): Promise<Captions[]> {
  const read: Captions[] = [];
  for (const sidecar of kept) {
    const { file, language } = sidecar;
    const first = kept.find((each) => each.language === language) ?? sidecar;
    if (first === sidecar) read.push(await readCaptionFile(file, options, language));
    options.note?.(
      first === sidecar
        ? `${displayPath(file)} is used as the captions${language ? ` in ${language}` : ''}, in place of recognised speech.`
        : `${displayPath(file)} is left out, because ${displayPath(first.file)} is used. Remove the one that you do not want.`,
    );
  }
  return read;
}

/** What `captions: auto` stands for, given the files that are kept beside the clip's sound, and beside its webcam if it has one. */
export async function autoCaptions(
  options: TextOptions,
  kept: readonly Sidecar[],
  keptOfWebcam?: readonly Sidecar[],
): Promise<Captions> {
  const own = await readKept(kept, options);
  const transcripts: Transcript[] = own.length > 0 ? own.flatMap((each) => each.transcripts ?? []) : [{}];
  const cues = own.flatMap((each) => each.cues);
  // Cues are taken as the whole of a clip's captions, since words cannot be fitted among them.
  if (keptOfWebcam && transcripts.length > 0) {
    const [filmed] = await readKept(keptOfWebcam.slice(0, 1), options);
    const words = filmed?.cues.map(({ text, from, to }) => ({ text, from, to }));
    transcripts.push({ words, ...filmed?.transcripts?.[0], webcam: true });
  }
  return { cues, transcripts, auto: true };
}
