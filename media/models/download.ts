import { mkdir, open, truncate } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '../errors.js';
import { remove, renameOver, statIfThere } from '../files/index.js';
import { hasChecksum } from './checksum.js';
import { HubFault } from './failures.js';
import { readRemote, retrying } from './hub.js';
import { partialFolder } from './layout.js';
import type { RemoteFile } from './model.js';
import { claimPartial, listPartials } from './partial.js';

export interface Transfer {
  repo: string;
  remote: RemoteFile;
  target: string;
  signal?: AbortSignal;
  /** Gets the bytes of this file that are on disk. */
  onBytes(bytes: number): void;
}

async function fill(file: string, { repo, remote, signal, onBytes }: Transfer): Promise<void> {
  const handle = await open(file, 'r+');
  try {
    let reached = (await handle.stat()).size;
    onBytes(reached);
    const rest = async (): Promise<void> => {
      if (reached >= remote.bytes) return;
      for await (const [block, position] of readRemote(repo, remote, reached, signal)) {
        // A full disk first shows as a short write.
        for (let written = 0; written < block.length; )
          written += (await handle.write(block, written, undefined, position + written)).bytesWritten;
        reached = Math.max(reached, position + block.length);
        onBytes(reached);
      }
    };
    await retrying(rest, signal, () => reached);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Completes the file. One that fails its checksum is fetched once more from the start, as its first part may be old. */
async function complete(file: string, transfer: Transfer): Promise<void> {
  const { remote, signal } = transfer;
  for (let attempt = 0; attempt < 2; attempt++) {
    await fill(file, transfer);
    if (await hasChecksum(file, remote.checksum, signal)) return;
    await truncate(file);
  }
  throw new HubFault(`${remote.file} arrived damaged twice. Check HF_ENDPOINT and any proxy, and run again.`);
}

/** Brings one file to `target`, or waits while another process does. */
export async function downloadFile(transfer: Transfer): Promise<void> {
  const { repo, remote, target, signal, onBytes } = transfer;
  const folder = partialFolder(repo, remote.checksum);
  const arrived = (): Promise<boolean> => hasChecksum(target, remote.checksum, signal);
  while (!(await arrived())) {
    const claim = await claimPartial(folder);
    if (!claim) {
      onBytes((await listPartials(folder))[0]?.bytes ?? 0);
      // Two that stood back for each other must not return together.
      await sleep(50 + Math.random() * 150, undefined, { signal });
      continue;
    }
    try {
      if (await arrived()) return await remove(claim.file);
      await complete(claim.file, transfer);
      await mkdir(path.dirname(target), { recursive: true });
      return await renameOver(claim.file, target);
    } catch (error) {
      // A process that was suspended finds its file taken over, and Windows cannot replace a file that is in use.
      const takenOver = systemCode(error) === 'ENOENT' && !(await statIfThere(claim.file));
      if (!takenOver && !(systemCode(error) && (await arrived()))) throw error;
    } finally {
      await claim.release();
    }
  }
}
