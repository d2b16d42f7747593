import { keyName } from '../../fields/index.js';
import { type Problem, ScreencastError } from '../../media/errors.js';
import { statIfThere } from '../../media/files/index.js';
import type { DataFile } from '../../media/text/document.js';
import type { TextOptions } from '../../media/text/options.js';
import { type EditFiles, readEdits } from '../edits/index.js';
import { describePlace, readTrack, trackBeside } from '../input/index.js';
import type { ClipSpec, Place, PointerTrack } from '../model/index.js';
import { readCaptions } from './captions/captions.js';
import { readChapters } from './chapters.js';
import { readCutList } from './cut-lists/cut-list.js';
import { readImage, setText } from './images.js';
import type { ProjectData } from './schema.js';
import { readSource } from './sources.js';

/** Reads the files that the edits of a recording name. */
export function editFiles(
  { file = '', pointerTrack }: { file?: string; pointerTrack?: unknown },
  text: TextOptions,
  locate: EditFiles['locate'],
  place: Place = (...keys) => keyName(keys),
): EditFiles {
  const named = typeof pointerTrack === 'string' ? pointerTrack : undefined;
  const trackFile = (): Promise<string> => locate(named ?? trackBeside(file));
  let reading: Promise<PointerTrack> | undefined;
  const track = (): Promise<PointerTrack> => (reading ??= trackFile().then(readTrack));
  return {
    locate,
    captions: async (name) => readCaptions(await locate(name), text),
    chapters: async (name) => readChapters(await locate(name), text),
    cutList: async (name) => readCutList(await locate(name), text),
    image: async (name, at) => readImage(await locate(name), place(...at)),
    setText,
    pointerTrack: track,
    optionalPointerTrack: async () => (named || (await statIfThere(await trackFile())) ? track() : undefined),
  };
}

/** Resolves a project's clips and reads their text files, and collects all that is wrong with them. */
export async function projectClips(
  document: DataFile,
  written: readonly (ProjectData['clips'][number] | undefined)[],
  text: TextOptions,
  locate: (name: string) => Promise<string>,
): Promise<{ clips: ClipSpec[]; problems: Problem[] }> {
  const problems: Problem[] = [];
  const clips: ClipSpec[] = [];
  for (const [index, entry] of written.entries()) {
    if (!entry) continue;
    const place: Place = (...keys) => describePlace(document, ['clips', index, ...keys]);
    const [source, keys] = await readSource(entry, locate);
    const files = editFiles(entry, { ...text, encoding: entry.encoding ?? text.encoding }, locate, place);
    const edits = await readEdits(keys, files, (key, error) => {
      if (!(error instanceof ScreencastError)) throw error;
      const found = error.problems.length > 0 ? error.problems : [{ message: `${place(key)}: ${error.message}` }];
      // Several keys may read one pointer track.
      problems.push(...found.filter((problem) => !problems.includes(problem)));
    });
    clips.push({ source, edits, place });
  }
  return { clips, problems };
}
