import { mkdir, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { systemCode } from '../errors.js';
import { isOrphanedScratch, remove, scratchPath, statIfThere, touch } from '../files/index.js';
import { namesIn } from './layout.js';

// An unfinished download is named after the process that fills it, so taking one over is a single rename and there is no
// lock to go stale. At worst two processes download the same bytes, and each checks its own file.

/** The name of a download that nobody is working on. */
const idleName = 'partial';
/** Milliseconds between an owner's signs of life, and without one before its download is taken over. */
const [heartbeat, patience] = [2000, 20_000];

export interface PartialFile {
  file: string;
  bytes: number;
  /** Whether a process is working on it. */
  busy: boolean;
}

/** The unfinished downloads in a folder, largest first. */
export async function listPartials(folder: string): Promise<PartialFile[]> {
  const partials = [];
  for (const name of await namesIn(folder)) {
    const file = path.join(folder, name);
    const found = name.endsWith(idleName) ? await statIfThere(file) : undefined;
    if (!found) continue;
    const busy = name !== idleName && !isOrphanedScratch(name) && Math.abs(Date.now() - found.mtimeMs) < patience;
    partials.push({ file, bytes: found.size, busy });
  }
  return partials.sort((a, b) => b.bytes - a.bytes);
}

export interface Claim {
  file: string;
  /** Leaves the file, if it is still there, for the next run to continue. */
  release(): Promise<void>;
}

/** Takes over the largest unfinished download, or starts one. Gives nothing while another process is at work. */
export async function claimPartial(folder: string): Promise<Claim | undefined> {
  const [largest, ...smaller] = await listPartials(folder);
  if (largest?.busy || smaller.some(({ busy }) => busy)) return undefined;
  const file = scratchPath(folder);
  await mkdir(folder, { recursive: true });
  try {
    await (largest ? rename(largest.file, file) : writeFile(file, ''));
  } catch (error) {
    // Another process was quicker.
    if (systemCode(error) === 'ENOENT') return undefined;
    await writeFile(file, '');
  }
  await Promise.all([touch(file), ...smaller.map((each) => remove(each.file))]);
  const timer = setInterval(() => touch(file), heartbeat).unref();
  const release = async (): Promise<void> => {
    clearInterval(timer);
    const worthKeeping = (await statIfThere(file))?.size;
    await (worthKeeping ? rename(file, path.join(folder, idleName)).catch(() => undefined) : remove(file));
  };
  if (!(await listPartials(folder)).some((other) => other.busy && other.file !== file)) return { file, release };
  await release();
  return undefined;
}
