import { createHash } from 'node:crypto';
import { readBytes } from '../files/paths.js';

/** S3 takes up to 10,000 parts of at least 5 MiB, and R2 needs all but the last to be of one size. */
export const partBytes = (bytes: number): number => Math.max(8, Math.ceil(bytes / 10_000 / 2 ** 20)) * 2 ** 20;

export const md5 = (data: Uint8Array): Buffer => createHash('md5').update(data).digest();

/** A file's MD5, and the ETag that S3 gives it. For an upload in parts, that is the MD5 of the parts' MD5s. */
export async function digestsOf(file: string, bytes: number): Promise<{ sum: string; etag: string }> {
  const [whole, parts] = [createHash('md5'), [] as Buffer[]];
  for (let at = 0; at < bytes; at += partBytes(bytes)) {
    const part = await readBytes(file, at, Math.min(partBytes(bytes), bytes - at));
    whole.update(part);
    parts.push(md5(part));
  }
  const sum = whole.digest('hex');
  return { sum, etag: parts.length > 1 ? `${md5(Buffer.concat(parts)).toString('hex')}-${parts.length}` : sum };
}
