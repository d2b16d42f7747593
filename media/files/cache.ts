import { copyFile, link, mkdir, readdir, readFile, rename, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import envPaths from 'env-paths';
import { hashData } from '../hash.js';
import { hashFile } from './hash-file.js';
import { statIfThere } from './paths.js';
import { remove, removeStaleScratch, scratchPath } from './scratch.js';

// Cache failures are never thrown: whatever cannot be read or stored is made again.

export function cacheFolder(): string {
  return path.resolve(process.env.SCREENCAST_CACHE_DIR || envPaths('screencast-pipeline', { suffix: '' }).cache);
}

export function cacheLimit(): number {
  const megabytes = Number(process.env.SCREENCAST_CACHE_MB || Number.NaN);
  return (megabytes >= 0 ? megabytes : 5000) * 1e6;
}

// Only these subfolders are ours, for SCREENCAST_CACHE_DIR may name a folder that holds other things.
export const workFolder = (): string => path.join(cacheFolder(), 'work-v1');
const entryFolder = (): string => path.join(cacheFolder(), 'entries-v1');
const entry = (key: string, kind: 'json' | 'media'): string => path.join(entryFolder(), `${key}.${kind}`);
export const touch = (file: string): Promise<void> => utimes(file, new Date(), new Date()).catch(() => undefined);
export const linkOrCopy = (from: string, to: string): Promise<void> => link(from, to).catch(() => copyFile(from, to));

async function put(file: string, write: (temporary: string) => Promise<void>): Promise<void> {
  const temporary = scratchPath(entryFolder());
  try {
    await mkdir(entryFolder(), { recursive: true, mode: 0o700 });
    await write(temporary);
    await rename(temporary, file);
  } catch {
    await remove(temporary);
  }
}

export async function readCache<T>(key: string): Promise<T | undefined> {
  try {
    const { sum, value } = JSON.parse(await readFile(entry(key, 'json'), 'utf8')) as { sum: string; value: T };
    await touch(entry(key, 'json'));
    return sum === hashData([key, value]) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(key: string, value: unknown): Promise<void> {
  return put(entry(key, 'json'), (file) => writeFile(file, JSON.stringify({ sum: hashData([key, value]), value })));
}

/** Returns the cached value for these inputs, or calls `make` and caches its result. */
export async function memoize<T>(inputs: unknown, make: () => Promise<T>): Promise<T> {
  const key = hashData(inputs);
  const known = await readCache<T>(key);
  if (known !== undefined) return known;
  const value = await make();
  await writeCache(key, value);
  return value;
}

/** Links an entry to `file`, where another run's pruning cannot take it away. False if it is absent or damaged. */
export async function fetchCachedFile(key: string, file: string): Promise<boolean> {
  const sum = await readCache<string>(key);
  if (sum === undefined) return false;
  const intact = await linkOrCopy(entry(key, 'media'), file).then(async () => (await hashFile(file)) === sum, String);
  await (intact === true ? touch(entry(key, 'media')) : remove(file));
  return intact === true;
}

/** `sum` is the file's hash, where the caller has it already. */
export async function storeCachedFile(key: string, file: string, sum?: string): Promise<void> {
  await put(entry(key, 'media'), async (temporary) => {
    await linkOrCopy(file, temporary);
    await writeCache(key, sum ?? (await hashFile(file)));
  });
}

/** Stores a file together with facts about it. */
export async function storeFile(key: string, file: string, facts: unknown): Promise<void> {
  // The file's entry is named by its content, so that two runs at once cannot pair one's facts with the other's file.
  const content = await hashFile(file);
  await storeCachedFile(content, file, content);
  await writeCache(key, { content, facts });
}

/** Gives the facts that {@link storeFile} stored, and links their file to `file`. */
export async function recallFile<T>(key: string, file: string): Promise<T | undefined> {
  const known = await readCache<{ content: string; facts: T }>(key);
  return known && (await fetchCachedFile(known.content, file)) ? known.facts : undefined;
}

/** Like {@link memoize}, for a `make` that also writes `file`. */
export async function memoizeFile<T>(key: string, file: string, make: () => Promise<T>): Promise<T> {
  const known = await recallFile<T>(key, file);
  if (known !== undefined) return known;
  const facts = await make();
  await storeFile(key, file, facts);
  return facts;
}

export async function listEntries(): Promise<{ file: string; bytes: number; used: number }[]> {
  const entries = [];
  for (const name of await readdir(entryFolder()).catch(() => [])) {
    const file = path.join(entryFolder(), name);
    const found = name.startsWith('.') ? undefined : await statIfThere(file);
    if (found) entries.push({ file, bytes: found.size, used: found.mtimeMs });
  }
  return entries;
}

/** Removes the entries unused for longest until the rest fit in `limit` bytes. */
export async function pruneCache(limit = cacheLimit()): Promise<void> {
  await Promise.all([removeStaleScratch(entryFolder()), removeStaleScratch(workFolder())]);
  let kept = 0;
  for (const { file, bytes } of (await listEntries()).sort((a, b) => b.used - a.used)) {
    kept += bytes;
    if (kept > limit || limit === 0) await remove(file);
  }
}
