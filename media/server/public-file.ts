import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { realPath } from '../files/paths.js';
import { isInside } from '../files/short-path.js';

/** What a URL's decoded path names in a folder. Hidden files, and links that lead out of `bounds`, do not exist. */
export async function publicFile(folder: string, name: string, bounds = [folder]): Promise<string | undefined> {
  if (/(^|[\\/])\./.test(name)) return undefined;
  const file = await realpath(path.join(folder, name)).catch(() => undefined);
  const allowed = await Promise.all(bounds.map(realPath));
  return file && allowed.some((bound) => isInside(bound, file)) ? file : undefined;
}
