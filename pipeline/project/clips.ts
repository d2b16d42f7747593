import { keyName } from '../../fields/index.js';
import { type Problem, ScreencastError } from '../../media/errors.js';
import { statIfThere } from '../../media/files/index.js';
import type { DataFile } from '../../media/text/document.js';
import type { TextOptions } from '../../media/text/options.js';
import { type Captions, type EditFiles, readEdits, watchedFor } from '../edits/index.js';
import { describePlace, readTrack, trackBeside } from '../input/index.js';
import type { ClipSpec, Place, PointerTrack } from '../model/index.js';
import { autoCaptions, beside, findKept, meansAuto } from './captions/auto.js';
import { readCaptionFile } from './captions/captions.js';
import type { Sidecar } from './captions/sidecars.js';
import { readChapters } from './chapters.js';
import { readCutList } from './cut-lists/cut-list.js';
import { readImage, setText } from './images.js';
import type { ProjectData } from './schema.js';
import type { ScriptContext } from './scripts.js';
import { readSource, type SourceFiles } from './sources.js';
import { markEdits } from './tour/marks.js';
import type { TourContext } from './tour/read-tour.js';

/** The keys of a clip that say where else to look for files. */
interface NamingKeys {
  file?: string;
  pointerTrack?: unknown;
  narration?: string;
  webcam?: { file: string; mute?: boolean };
}

/** `captions: auto`, which gives way to a file beside the sound. */
async function readAuto(keys: NamingKeys, text: TextOptions, locate: EditFiles['locate']): Promise<Captions> {
  const keptBeside = async (name: string | undefined): Promise<Sidecar[]> => {
    if (!name) return [];
    const kept = await findKept(await locate(name));
    // Locating makes a file an input, which is never overwritten, and is watched for if it is not there yet.
    const usual = ['json', 'srt', 'vtt'].map((extension) => beside(name, extension));
    for (const each of [...usual, ...kept.map(({ file }) => file)]) await locate(each);
    return kept;
  };
  const { file, narration, webcam } = keys;
  const kept = await keptBeside(narration ?? file);
  return autoCaptions(text, kept, webcam && !webcam.mute ? await keptBeside(webcam.file) : undefined);
}

/** Reads the files that the edits of a recording name. `languageOf` tells the language of a file of captions. */
export function editFiles(
  keys: NamingKeys,
  text: TextOptions & { languageOf?(name: string): string | undefined },
  locate: EditFiles['locate'],
  place: Place = (...at) => keyName(at),
): EditFiles {
  const { file = '', pointerTrack } = keys;
  const named = typeof pointerTrack === 'string' ? pointerTrack : undefined;
  const trackFile = (): Promise<string> => locate(named ?? trackBeside(file));
  let reading: Promise<PointerTrack> | undefined;
  const track = (): Promise<PointerTrack> => (reading ??= trackFile().then(readTrack));
  return {
    locate,
    async captions(name) {
      const found = await locate(name);
      return (await meansAuto(name, found))
        ? readAuto(keys, text, locate)
        : readCaptionFile(found, text, text.languageOf?.(name));
    },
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
  scripts: ScriptContext,
): Promise<{ clips: ClipSpec[]; problems: Problem[] }> {
  const problems: Problem[] = [];
  const clips: ClipSpec[] = [];
  for (const [index, entry] of written.entries()) {
    if (!entry) continue;
    const place: Place = (...keys) => describePlace(document, ['clips', index, ...keys]);
    const report = (key: string, error: unknown): undefined => {
      if (!(error instanceof ScreencastError)) throw error;
      const found = error.problems.length > 0 ? error.problems : [{ message: `${place(key)}: ${error.message}` }];
      // Several keys may read one pointer track, and several clips one tape.
      problems.push(...found.filter(({ message }) => !problems.some((known) => known.message === message)));
    };
    const own = { ...text, encoding: entry.encoding ?? text.encoding };
    const script: SourceFiles['script'] = async (name, keys) =>
      (await import('./scripts.js')).readScript(await locate(name), keys, { ...scripts, text: own, place });
    const at: TourContext['at'] = (...keys) => ({
      file: document.file,
      line: document.lineOf(['clips', index, ...keys]),
      place: place(...keys),
    });
    const tour: SourceFiles['tour'] = async (address, keys) =>
      (await import('./tour/read-tour.js')).readTour(address, keys, { ...scripts, at });
    const read = await readSource(entry, { locate, script, tour }).catch((error: unknown) => report('terminal', error));
    if (!read) continue;
    const [source, keys] = read;
    const file = source.kind === 'file' ? (entry.file ?? entry.terminal) : undefined;
    const files = editFiles({ ...entry, file }, own, locate, place);
    const edits = [...(await readEdits(keys, files, report)), ...(await markEdits(entry.steps ?? [], files))];
    clips.push({
      source: source.kind === 'browser' ? { ...source, watched: watchedFor(edits) } : source,
      edits,
      place,
    });
  }
  return { clips, problems };
}
