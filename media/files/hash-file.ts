import { createHash, type Hash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { throwIfAborted } from '../errors.js';

export async function hashFile(file: string, signal?: AbortSignal): Promise<string> {
  return (await digestFile(file, createHash('sha256'), signal)).slice(0, 32);
}

/** Feeds the file to `hash`, and gives the whole digest in hex. */
export async function digestFile(file: string, hash: Hash, signal?: AbortSignal): Promise<string> {
  // A stream would allocate every block anew, which costs as much as hashing it.
  const [block, handle] = [Buffer.allocUnsafeSlow(1 << 20), await open(file)];
  try {
    for (;;) {
      throwIfAborted(signal);
      const { bytesRead } = await handle.read(block);
      if (bytesRead === 0) return hash.digest('hex');
      hash.update(block.subarray(0, bytesRead));
    }
  } finally {
    await handle.close();
  }
}
