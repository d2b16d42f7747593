import { randomBytes } from 'node:crypto';
import { lstat, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import path from 'node:path';
import { systemCode } from '../errors.js';
import { hashData } from '../hash.js';

const host = hashData(hostname()).slice(0, 8);
const scratchPattern = /^\.screencast-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.partial$/;
const day = 24 * 3600 * 1000;

/** A new hidden path in `folder`. The name holds the host and process id, so a later run can tell whether it is stale. */
export function scratchPath(folder: string): string {
  return path.join(folder, `.screencast-${host}-${process.pid}-${randomBytes(4).toString('hex')}.partial`);
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** Whether this is the name of a scratch file whose process, on this machine, has ended. */
export function isOrphanedScratch(name: string): boolean {
  const [, owner, pid] = scratchPattern.exec(name) ?? [];
  return owner === host && !isRunning(Number(pid));
}

export async function remove(file: string): Promise<void> {
  await rm(file, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}

/** Removes what killed runs left in `folder`. Another machine's processes cannot be asked, so its files get a day. */
export async function removeStaleScratch(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const [, owner] = scratchPattern.exec(name) ?? [];
    if (!owner) continue;
    const file = path.join(folder, name);
    const found = await lstat(file).catch(() => undefined);
    if (owner === host ? isOrphanedScratch(name) : found && Date.now() - found.mtimeMs > day) await remove(file);
  }
}
