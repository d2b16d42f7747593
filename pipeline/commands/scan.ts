import path from 'node:path';
import * as z from 'zod';
import { statIfThere } from '../../media/files/paths.js';
import { analyseClips } from '../analysis/analyse.js';
import { openClips } from '../analysis/sources/open-clips.js';
import { encodingName, fileName, list } from '../input/fields.js';
import { parseOrThrow, runOptionFields } from '../input/options.js';
import { wantedText } from '../input/searches.js';
import type { RunOptions, TextFileOptions } from '../model/api-types.js';
import { dismissalOf, redactionsFor, textsOf, timesShown, toMilliseconds } from '../model/findings.js';
import type { Clip, Job } from '../model/job.js';
import { loadProject } from '../project/load.js';
import { type Session, withSession } from '../runtime/session.js';
import { TaskGroup } from '../runtime/task-group.js';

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

async function jobOf(
  file: string,
  encoding: string | undefined,
  session: Session,
): Promise<Pick<Job, 'clips' | 'title'>> {
  const isProject = /\.(ya?ml|json)$/i.test(file) || (await statIfThere(file))?.isDirectory();
  return isProject ? (await loadProject(file, { encoding }, session, String)).job : { clips: [{ file }] };
}

async function findingsIn(
  clip: Clip,
  find: readonly string[],
  title: string | undefined,
  session: Session,
): Promise<ScanFinding[]> {
  const { cachedScan, scanNotes } = await import('../analysis/scan/scan-clip.js');
  const { spec, source } = clip;
  const [tasks, texts, own] = [new TaskGroup(session), textsOf(spec, find), textsOf(spec)];
  const found = await cachedScan(tasks, source, texts);
  for (const note of scanNotes(clip, found, texts, title)) session.note(note);
  // The build's own scan looks for the project's texts alone.
  const covering = spec.find ? redactionsFor(spec, (await cachedScan(tasks, source, own)).sightings, own) : [];
  const redactions = [...(spec.redact ?? []), ...covering];
  return found.sightings.flatMap((sighting) => {
    const times = dismissalOf(sighting, spec) < 0 ? timesShown(sighting, clip, redactions) : [];
    const [first, last] = [times[0], times.at(-1)];
    const { kind, x, y, width, height, hint } = sighting;
    if (!first || !last) return [];
    const { from, to } = toMilliseconds({ from: first.from, to: last.to });
    return [{ kind, from, to, x, y, width, height, hint, file: spec.file }];
  });
}

/** Reads the text on screen, offline, and lists what looks secret. For a project, that is what its edit would still show. It can miss things. */
export async function scan(input: string, options: ScanOptions = {}): Promise<ScanResult> {
  const { find = [], encoding } = parseOrThrow(schema, { ...options, input });
  return withSession(options, async (session) => {
    const { clips: specs, title } = await jobOf(path.resolve(input), encoding, session);
    const findings: ScanFinding[] = [];
    for (const clip of await analyseClips(await openClips(specs, session), { outputs: [] }, session))
      findings.push(...(await findingsIn(clip, find, title, session)));
    return { findings, notes: session.notes };
  });
}
