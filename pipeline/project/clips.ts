import { type Problem, ScreencastError } from '../../media/errors.js';
import type { DataFile } from '../../media/text/document.js';
import { oneLine } from '../../media/text/one-line.js';
import { placeOf } from '../input/options.js';
import { readTrack, trackBeside } from '../input/pointer-track.js';
import type { ClipSpec, Place } from '../model/job.js';
import type { ProjectData } from './schema.js';
import { readCaptions } from './text/captions.js';
import { readChapters } from './text/chapters.js';
import { readCutList } from './text/cut-list.js';

/** Resolves a project's clips and reads their text files, and collects all that is wrong with them. */
export async function projectClips(
  document: DataFile,
  written: readonly (ProjectData['clips'][number] | undefined)[],
  locate: (name: string) => Promise<string>,
): Promise<{ clips: ClipSpec[]; problems: Problem[] }> {
  const problems: Problem[] = [];
  const clips: ClipSpec[] = [];
  for (const [index, entry] of written.entries()) {
    if (!entry) continue;
    const {
      file,
      image,
      card,
      subtitle,
      background,
      duration,
      chapter,
      chapters,
      captions,
      cutList,
      narration,
      fade,
      ...rest
    } = entry;
    const { mouse, region, pointerTrack, ...edits } = rest;
    const place: Place = (...keys) => placeOf(document, ['clips', index, ...keys]);
    const read = async <T>(
      key: string,
      name: string | undefined,
      reader: (file: string) => Promise<T>,
    ): Promise<T | undefined> => {
      try {
        return name === undefined ? undefined : await reader(await locate(name));
      } catch (error) {
        if (!(error instanceof ScreencastError)) throw error;
        problems.push(
          ...(error.problems.length > 0 ? error.problems : [{ message: `${place(key)}: ${error.message}` }]),
        );
        return undefined;
      }
    };
    const cues = await read('captions', captions, readCaptions);
    const marks = [
      ...(chapter ? [{ from: 0, title: oneLine(chapter) }] : []),
      ...((await read('chapters', chapters, readChapters)) ?? []),
    ];
    const name = file ?? image;
    const track = await read('mouse', mouse && (pointerTrack ?? trackBeside(file ?? '')), readTrack);
    clips.push({
      fadeIn: fade,
      fadeOut: fade,
      ...edits,
      file: name === undefined ? document.file : await locate(name),
      still:
        file === undefined
          ? { card: card === undefined ? undefined : { title: card, subtitle }, duration, background }
          : undefined,
      camera: track && mouse && { ...track, mode: mouse, region: region ?? track.region },
      cutList: await read('cutList', cutList, readCutList),
      narration: narration && (await locate(narration)),
      cues,
      marks,
      place,
    });
  }
  return { clips, problems };
}
