import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import {
  linkOrCopy,
  realPath,
  remove,
  removeStaleScratch,
  renameOver,
  scratchPath,
  statIfThere,
} from '../files/index.js';
import { hasChecksum } from './checksum.js';
import { downloadFile } from './download.js';
import { describeFiles } from './hub.js';
import { ownFolder, snapshotFolder } from './layout.js';
import { findCopy } from './local.js';
import type { FetchOptions, Model } from './model.js';
import { readReceipt, receiptFile, writeReceipt } from './receipts.js';

async function placeCopy(repo: string, copy: string, target: string): Promise<void> {
  // Another process may have just brought it.
  if (copy === (await realPath(target))) return;
  await removeStaleScratch(ownFolder(repo));
  const temporary = scratchPath(ownFolder(repo));
  try {
    await mkdir(path.dirname(target), { recursive: true });
    await linkOrCopy(copy, temporary);
    await renameOver(temporary, target);
  } finally {
    await remove(temporary);
  }
}

/** Fills the model's snapshot from the hub, or from the cache where that has the same content. Gives its folder. */
export async function installModel(model: Model, { signal, onStart, onProgress }: FetchOptions): Promise<string> {
  const { repo } = model;
  const remotes = await describeFiles(model, signal);
  const folder = snapshotFolder(repo, remotes[0]?.commit ?? model.revision);
  const wanted = [];
  let damaged = false;
  for (const remote of remotes) {
    const target = path.join(folder, remote.file);
    const present = await statIfThere(target);
    const intact = present && (await hasChecksum(target, remote.checksum, signal));
    if (intact && !(await readReceipt(receiptFile(repo, remote.commit, remote.file)))) continue;
    // The receipt comes first, so that no file of ours is ever there without its checksum.
    await writeReceipt(model, remote);
    if (intact) continue;
    const copy = await findCopy(repo, remote, signal);
    if (copy) await placeCopy(repo, copy, target);
    else wanted.push({ remote, target });
    damaged ||= Boolean(present && !copy);
  }
  const total = wanted.reduce((sum, { remote }) => sum + remote.bytes, 0);
  if (wanted.length > 0) onStart?.({ bytes: total, damaged });
  let done = 0;
  for (const { remote, target } of wanted) {
    const onBytes = (bytes: number): void => onProgress?.(done + Math.min(bytes, remote.bytes), total);
    await downloadFile({ repo, remote, target, signal, onBytes });
    onBytes(remote.bytes);
    done += remote.bytes;
  }
  return folder;
}
