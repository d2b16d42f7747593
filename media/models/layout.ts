import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { modelsFolder } from './settings.js';

// Hugging Face's cache has a folder for each repository, with snapshots/COMMIT/FILE in it. Its own tools make those
// links into blobs/, or plain files where they cannot link. Ours are plain files, with a receipt each in .screencast/.

export const repoFolder = (repo: string): string => path.join(modelsFolder(), `models--${repo.replaceAll('/', '--')}`);

export const snapshotFolder = (repo: string, snapshot: string): string =>
  path.join(repoFolder(repo), 'snapshots', snapshot);

export const ownFolder = (repo: string): string => path.join(repoFolder(repo), '.screencast');

/** Holds the unfinished downloads of the file with this checksum. */
export const partialFolder = (repo: string, checksum: string): string =>
  path.join(ownFolder(repo), checksum.slice(0, 16));

export const namesIn = async (folder: string): Promise<string[]> => (await readdir(folder).catch(() => [])).sort();

export const snapshotsOf = (repo: string): Promise<string[]> => namesIn(snapshotFolder(repo, ''));

/** Whether a path stays inside the folder that it is joined to, on every system. */
export const isPlainPath = (file: string): boolean =>
  file.split('/').every((part) => !/^\.{0,2}$|[\\:\p{Cc}]/u.test(part));
