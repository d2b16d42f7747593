import { badInput } from '../../media/errors.js';
import { hashFile, recallFile, scratchPath, storeFile } from '../../media/files/index.js';
import { hashData } from '../../media/hash.js';
import type { Session } from '../runtime/index.js';

/** A script of any kind. Its take is a file, and facts about it. */
export interface Takeable<Take> {
  name: string;
  /** A hash of the script, as far as it decides what the take shows. */
  key: string;
  /** The files whose change calls for a new take. Without them, every build takes it again. */
  depends?: readonly string[];
  /** Whether a take of the same script and files will do. */
  serves(take: Take): boolean;
  run(file: string): Promise<Take>;
  /** Makes a blank take of about the right length, and runs nothing. */
  blank(file: string): Promise<Take>;
}

async function hashFiles(files: readonly string[], signal: AbortSignal | undefined): Promise<string> {
  const hashes: string[] = [];
  for (const file of files) hashes.push(file, await hashFile(file, signal));
  return hashData(hashes);
}

/** A new take where the session may run scripts and the cached one may be stale, and otherwise the last. */
export async function chooseTake<Take>(
  { name, key, depends, serves, run, blank }: Takeable<Take>,
  { scripts = 'last', note, workspace, signal }: Session,
): Promise<{ take: Take; file: string; standIn?: boolean }> {
  // The old file is a link into the cache, so a new one needs a name of its own.
  const [old, file] = [scratchPath(workspace), scratchPath(workspace)];
  const depended = depends && (await hashFiles(depends, signal));
  const last = await recallFile<Take & { depended?: string }>(key, old);
  if (last && depended && last.depended === depended && serves(last) && scripts !== 'retake')
    return { take: last, file: old };
  if (scripts === 'run' || scripts === 'retake') {
    const take = { ...(await run(file)), depended };
    await storeFile(key, file, take);
    return { take, file };
  }
  if (scripts === 'refuse') {
    const why = depends ? 'has no take that is up to date' : 'has no "depends", so every build must run it';
    throw badInput(`${name} ${why}, and --no-scripts forbids that. Read it, and build without --no-scripts.`);
  }
  if (last) {
    note(`${name} is not run now, so this goes by its last take. A build takes it again.`);
    return { take: last, file: old };
  }
  if (scripts === 'last')
    throw badInput(`${name} has no take yet, and only a build runs a script. Run "screencast build" first.`);
  note(
    `${name} has no take yet, and a dry run starts no script, so the plan has a blank clip with no edits in its place.`,
  );
  return { take: await blank(file), file, standIn: true };
}
