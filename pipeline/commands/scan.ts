import path from 'node:path';
import * as z from 'zod';
import { fileName, list } from '../../fields/index.js';
import { problemsError } from '../../media/errors.js';
import { statIfThere } from '../../media/files/index.js';
import { analyseClips, captionClips, openClips } from '../analysis/index.js';
import {
  canRead,
  findDismissal,
  findSearches,
  redactedBoxes,
  redactionsFor,
  searchedTexts,
  timesShown,
  toMilliseconds,
  unreadableText,
  wantedText,
} from '../edits/index.js';
import { encodingName, parseOrThrow, runOptionFields } from '../input/index.js';
import type { RunOptions, TextFileOptions } from '../model/api-types.js';
import { type Clip, fileClip, type Job, sourceLabel } from '../model/index.js';
import { loadProject } from '../project/load.js';
import { type Session, TaskGroup, withSession } from '../runtime/index.js';

/** Options of {@link scan}. */
export interface ScanOptions extends RunOptions, TextFileOptions {
  /** Your own texts to look for as well, such as a host or a customer's name. */
  find?: string[];
}

/** Something on screen that looks secret. Times are seconds of its source, and the box holds every place that it moves to. */
export interface ScanFinding {
  /** Such as `github-token`, `jwt` or `password`, or `text` for one of your own. */
  kind: string;
  from: number;
  to: number;
  x: number;
  y: number;
  width: number;
  height: number;
  /** Its first few characters. */
  hint: string;
  file: string;
}

/** What {@link scan} found. */
export interface ScanResult {
  findings: ScanFinding[];
  notes: string[];
}

const schema = z.strictObject({
  input: fileName,
  find: list(wantedText, 100).optional(),
  encoding: encodingName.optional(),
  ...runOptionFields,
});

async function openJob(
  file: string,
  encoding: string | undefined,
  session: Session,
): Promise<Pick<Job, 'clips' | 'title' | 'speech'>> {
  const isProject = /\.(ya?ml|json)$/i.test(file) || (await statIfThere(file))?.isDirectory();
  return isProject ? (await loadProject(file, { encoding }, session, String)).job : { clips: [fileClip(file)] };
}

async function findingsIn(
  clip: Clip,
  find: readonly string[],
  title: string | undefined,
  session: Session,
): Promise<ScanFinding[]> {
  const { cachedScan, scanNotes } = await import('../analysis/scan/scan-clip.js');
  const { spec, source } = clip;
  const [tasks, texts, own] = [new TaskGroup(session), searchedTexts(spec, find), searchedTexts(spec)];
  const found = await cachedScan(tasks, source, texts);
  for (const note of scanNotes(clip, found, texts, title)) session.note(note);
  // The build's own scan looks for the project's texts alone.
  const covering =
    findSearches(spec).length > 0 ? redactionsFor(spec, (await cachedScan(tasks, source, own)).sightings, own) : [];
  const redactions = [...redactedBoxes(spec), ...covering];
  return found.sightings.flatMap((sighting) => {
    const times = findDismissal(sighting, spec) < 0 ? timesShown(sighting, clip, redactions) : [];
    const [first, last] = [times[0], times.at(-1)];
    const { kind, x, y, width, height, hint } = sighting;
    if (!first || !last) return [];
    const { from, to } = toMilliseconds({ from: first.from, to: last.to });
    return [{ kind, from, to, x, y, width, height, hint, file: sourceLabel(spec) }];
  });
}

/**
 * Reads the text on screen, offline, and lists what looks secret. For a project, that is what its edit would still
 * show. It can miss things.
 * @example const { findings } = await scan('take.mov', { find: ['db.example.com'] });
 * @throws {ScreencastError} What {@link probe} throws, `invalid-preset` or `scan-failed`.
 */
export async function scan(input: string, options: ScanOptions = {}): Promise<ScanResult> {
  const { find = [], encoding } = parseOrThrow(schema, { ...options, input });
  return withSession(options, async (session) => {
    const { clips: specs, title, speech } = await openJob(path.resolve(input), encoding, session);
    const findings: ScanFinding[] = [];
    // Captions that a build would mask are nothing to warn of.
    const clips = await captionClips(await openClips(specs, session), { ...speech, recall: true }, session);
    // A browser's take knows the places of the texts that its clip redacts, in any alphabet.
    const canFind = ({ source, spec }: Clip, text: string): boolean =>
      canRead(source, text) || searchedTexts(spec).includes(text);
    const unreadable = find.findIndex((text) => clips.some((clip) => !canFind(clip, text)));
    const key = `find[${unreadable}]`;
    if (unreadable >= 0) throw problemsError('invalid-input', [{ key, message: `${key} ${unreadableText}` }]);
    for (const clip of await analyseClips(clips, { outputs: [] }, session))
      findings.push(...(await findingsIn(clip, find, title, session)));
    return { findings, notes: session.notes };
  });
}
