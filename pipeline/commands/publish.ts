import { statSync } from 'node:fs';
import path from 'node:path';
import { fileName, text } from '../../fields/index.js';
import { displayPath, readStamp } from '../../media/files/index.js';
import { openFinished, uneditedCues } from '../analysis/index.js';
import { type Captions, reporting, withRanges } from '../edits/index.js';
import {
  encodingName,
  idleSpeechFaults,
  parseOrThrow,
  resolveSpeech,
  speechFields,
  writeOptionFields,
} from '../input/index.js';
import type { Result, SpeechOptions, TextFileOptions, Time, WriteOptions } from '../model/api-types.js';
import { type Cue, fileClip, type SpeechSettings } from '../model/index.js';
import { autoCaptions, findKept, meansAuto } from '../project/captions/auto.js';
import { readCaptionFile } from '../project/captions/captions.js';
import { captionNames, findSidecars, readSidecars, type Sidecar } from '../project/captions/sidecars.js';
import { readChapters } from '../project/chapters.js';
import { siteSettings } from '../publish/site.js';
import { type Session, withSession } from '../runtime/index.js';
import { publishVideo } from './publish-video.js';

/** Options of {@link publish}. */
export interface PublishOptions extends WriteOptions, TextFileOptions, SpeechOptions {
  /** The folder to write. */
  output: string;
  /** By default the file's name. */
  title?: string;
  description?: string;
  /** Where the folder will be on the web. Link previews need it. */
  baseUrl?: string;
  /** A file of captions or of words, or `auto` to make them from the speech. By default, those beside the video are used, such as `take.srt` and `take.de.srt`, or else its own. */
  captions?: string;
  /** A file with lines such as `1:23 Title`. */
  chapters?: string;
  /** The time of the poster's frame. By default a telling frame is found. */
  poster?: Time;
  /** The language of the page and its captions; `en` by default. */
  language?: string;
  /** A Flash player. With it, the page of an FLV also offers the Flash snippet. */
  playerUrl?: string;
}

const schema = siteSettings
  .extend({
    video: fileName,
    output: fileName,
    title: text.optional(),
    captions: fileName.optional(),
    chapters: fileName.optional(),
    encoding: encodingName.optional(),
    model: speechFields.model,
    terms: speechFields.terms,
    ...writeOptionFields,
  })
  .superRefine(reporting(idleSpeechFaults));

/** Captions that are older than a video which we edited are in its source's time, while its own track follows the cuts. */
async function sidecarsToUse(file: string, auto: boolean, session: Session): Promise<Sidecar[]> {
  const all = auto ? await findKept(file) : findSidecars(file, await captionNames(path.dirname(file)));
  if (all.length === 0 || !(await readStamp(file)) || !(await openFinished(file, session)).facts.textStreams?.length)
    return all;
  const modified = (each: string): number => statSync(each, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const older = all.filter((each) => modified(each.file) <= modified(file));
  for (const each of older)
    session.note(
      `${displayPath(each.file)} is left out, because it is older than the captions in ${displayPath(file)}, which follow its cuts. To use it, give --captions.`,
    );
  return all.filter((each) => !older.includes(each));
}

/** Words become cues only on a video's clock. */
async function cuesOf(
  file: string,
  captions: Captions,
  speech: SpeechSettings & { recall?: boolean },
  session: Session,
): Promise<Cue[]> {
  if (!captions.transcripts?.length) return captions.cues;
  const spec = fileClip(file, [{ kind: 'captions', ...captions }]);
  return uneditedCues(withRanges({ spec, source: await openFinished(file, session) }), speech, session);
}

/**
 * Writes a folder for any web host, with the video, its page, stills and snippets.
 * @example const { page } = await publish('tour.mp4', { output: 'site', title: 'A tour' });
 * @throws {ScreencastError} What {@link probe} throws, `invalid-preset`, `output-refused` or `verification-failed`.
 */
export async function publish(video: string, options: PublishOptions): Promise<Result & { page: string }> {
  const { output, title, captions, chapters, encoding, model, terms, ...settings } = parseOrThrow(schema, {
    ...options,
    video,
  });
  const [file, folder] = [path.resolve(video), path.resolve(output)];
  const inputs = [captions, chapters].flatMap((input) => (input ? path.resolve(input) : []));
  const result = await withSession(options, async (session) => {
    const reading = { encoding, note: session.note };
    const speech = await resolveSpeech({ model, terms, language: settings.language }, process.cwd());
    const auto = captions !== undefined && (await meansAuto(captions, path.resolve(captions)));
    const sidecars = captions && !auto ? [] : await sidecarsToUse(file, auto, session);
    const starts = chapters ? await readChapters(path.resolve(chapters), reading) : [];
    const asked = auto
      ? await autoCaptions(reading, sidecars)
      : captions && (await readCaptionFile(path.resolve(captions), reading));
    const beside = asked ? [] : await readSidecars(sidecars, reading);
    const clip = {
      file,
      cues: asked
        ? await cuesOf(file, asked, { ...speech, recall: options.dryRun }, session)
        : beside.length > 0
          ? beside
          : undefined,
      chapters: starts,
    };
    const single = {
      ...settings,
      clip,
      inputs: [...inputs, ...sidecars.map((each) => each.file)],
      folder,
      title: title?.trim() || path.parse(file).name,
    };
    return publishVideo(single, session, options);
  });
  return { ...result, page: path.join(folder, 'index.html') };
}
