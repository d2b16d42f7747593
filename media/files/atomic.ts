import { mkdir, open, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { explainWrite } from '../errors.js';
import { displayPath, realPath } from './paths.js';
import { renameOver } from './rename.js';
import { remove, scratchPath } from './scratch.js';

export async function flush(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  await handle.sync().finally(() => handle.close());
}

/** Lets `write` fill a hidden file beside `file`, and renames that to `file` only if `write` succeeds. */
export async function writeAtomic<T>(file: string, write: (temporary: string) => Promise<T>): Promise<T> {
  // Writing through a link keeps the link.
  const target = await realPath(file);
  const temporary = scratchPath(path.dirname(target));
  try {
    await mkdir(path.dirname(target), { recursive: true });
    const result = await write(temporary);
    await flush(temporary);
    await renameOver(temporary, target);
    return result;
  } catch (error) {
    await remove(temporary);
    throw explainWrite(displayPath(file), error);
  }
}

export function writeFileAtomic(file: string, content: string | Uint8Array): Promise<void> {
  return writeAtomic(file, (temporary) => writeFile(temporary, content));
}

/** Finds out before any work is done whether `file` can be written. */
export async function tryWriting(file: string): Promise<void> {
  const folder = path.dirname(await realPath(file));
  const trial = scratchPath(folder);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(trial, '.');
  } catch (error) {
    throw explainWrite(displayPath(file), error);
  } finally {
    await remove(trial);
  }
}
