import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { systemCode } from '../errors.js';
import { writeFileAtomic } from '../files/index.js';
import { hashData } from '../hash.js';
import { isChecksum } from './checksum.js';
import { isPlainPath, ownFolder } from './layout.js';
import type { Model, RemoteFile } from './model.js';

/** Marks a file as one that we downloaded, and holds its checksum for runs without a network. */
export interface Receipt extends RemoteFile {
  version: 1;
  name: string;
}

export const receiptFile = (repo: string, commit: string, file: string): string =>
  path.join(ownFolder(repo), `${hashData([commit, file])}.json`);

export async function readReceipt(source: string): Promise<Receipt | 'damaged' | undefined> {
  try {
    const receipt = JSON.parse(await readFile(source, 'utf8')) as Receipt;
    const { name, commit, file, checksum } = receipt;
    return typeof name === 'string' && isPlainPath(commit) && isPlainPath(file) && isChecksum(checksum)
      ? receipt
      : 'damaged';
  } catch (error) {
    return systemCode(error) ? undefined : 'damaged';
  }
}

export function writeReceipt({ name, repo }: Model, remote: RemoteFile): Promise<void> {
  const receipt: Receipt = { version: 1, name, ...remote };
  return writeFileAtomic(receiptFile(repo, remote.commit, remote.file), JSON.stringify(receipt));
}
