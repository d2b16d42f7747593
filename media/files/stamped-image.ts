import { writeFile } from 'node:fs/promises';
import { writeAtomic } from './atomic.js';
import { hashBytes } from './hash.js';
import { writeStamp } from './stamp.js';

/** Writes an image with our stamp, so that a later run may replace it. */
export function writeStampedImage(file: string, bytes: Buffer): Promise<void> {
  return writeAtomic(file, (temporary) =>
    writeFile(temporary, bytes).then(() => writeStamp(temporary, hashBytes(bytes))),
  );
}
