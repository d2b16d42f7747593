import { mkdir, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { explainWrite } from '../errors.js';
import { workFolder } from './cache.js';
import { remove, removeStaleScratch, scratchPath } from './scratch.js';

async function create(parent: string): Promise<string> {
  await removeStaleScratch(parent);
  const folder = scratchPath(parent);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(path.join(folder, 'trial'), '.');
    return folder;
  } catch (error) {
    await remove(folder);
    throw explainWrite(folder, error);
  }
}

/** A private folder: beside the cache, so that files link into it, or else in the temporary folder. */
export function createWorkspace(): Promise<string> {
  return create(workFolder()).catch(() => create(tmpdir()));
}

/** Creates a workspace, runs `work` in it, and removes it. */
export async function withWorkspace<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await createWorkspace();
  try {
    return await work(folder);
  } finally {
    await remove(folder);
  }
}
