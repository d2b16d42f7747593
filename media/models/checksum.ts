import { createHash } from 'node:crypto';
import { throwIfAborted } from '../errors.js';
import { digestFile, fileRevision, statIfThere } from '../files/index.js';

/** The hub names a large file by its SHA-256, and a small one by the SHA-1 that git gives it. */
export const isChecksum = (text: string): boolean => /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text);

/** Files that matched, so that a batch reads a model through only once. */
const matched = new Map<string, string>();

export async function hasChecksum(file: string, checksum: string, signal?: AbortSignal): Promise<boolean> {
  const found = await statIfThere(file);
  if (!found?.isFile()) return false;
  const state = `${checksum}:${fileRevision(found)}`;
  if (matched.get(file) === state) return true;
  const hash = checksum.length === 64 ? createHash('sha256') : createHash('sha1').update(`blob ${found.size}\0`);
  const actual = await digestFile(file, hash, signal).catch(() => throwIfAborted(signal));
  if (actual === checksum) matched.set(file, state);
  return actual === checksum;
}
