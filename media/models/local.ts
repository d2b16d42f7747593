import { readFile, readlink, realpath } from 'node:fs/promises';
import path from 'node:path';
import { statIfThere } from '../files/index.js';
import { hasChecksum, isChecksum } from './checksum.js';
import { repoFolder, snapshotFolder, snapshotsOf } from './layout.js';
import { isCommit, type Model, type RemoteFile } from './model.js';
import { readReceipt, receiptFile } from './receipts.js';

async function isUsable(repo: string, snapshot: string, file: string, signal?: AbortSignal): Promise<boolean> {
  const local = path.join(snapshotFolder(repo, snapshot), file);
  const receipt = await readReceipt(receiptFile(repo, snapshot, file));
  if (receipt === 'damaged') return false;
  // Hugging Face's tools name a blob by its checksum. A file that was put there by hand has none to check.
  const checksum = receipt?.checksum ?? path.basename(await readlink(local).catch(() => ''));
  return isChecksum(checksum) ? hasChecksum(local, checksum, signal) : Boolean((await statIfThere(local))?.size);
}

async function candidates({ repo, revision }: Model): Promise<string[]> {
  if (isCommit(revision)) return [revision];
  const named = (await readFile(path.join(repoFolder(repo), 'refs', revision), 'utf8').catch(() => '')).trim();
  return [...new Set([revision, ...(isCommit(named) ? [named] : []), ...(await snapshotsOf(repo))])];
}

/** The snapshot on this machine that has most of the model, and the files that are absent or damaged in it. */
export async function findLocal(model: Model, signal?: AbortSignal): Promise<{ snapshot: string; missing: string[] }> {
  let best = { snapshot: model.revision, missing: [...model.files] };
  for (const snapshot of await candidates(model)) {
    const missing = [];
    for (const file of model.files) if (!(await isUsable(model.repo, snapshot, file, signal))) missing.push(file);
    if (missing.length < best.missing.length) best = { snapshot, missing };
    if (missing.length === 0) break;
  }
  return best;
}

/** A file in the cache with the same content, such as one that another tool fetched at another commit. */
export async function findCopy(repo: string, remote: RemoteFile, signal?: AbortSignal): Promise<string | undefined> {
  const inSnapshots = (await snapshotsOf(repo)).map((each) => path.join(snapshotFolder(repo, each), remote.file));
  for (const file of [...inSnapshots, path.join(repoFolder(repo), 'blobs', remote.checksum)])
    if ((await statIfThere(file))?.size === remote.bytes && (await hasChecksum(file, remote.checksum, signal)))
      return realpath(file);
  return undefined;
}
