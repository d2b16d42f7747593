import { hashOf } from '../../media/files/hash.js';
import type { Machine } from '../model/machine.js';
import { engineVersion } from '../model/version.js';

/** The cache key for some work. It leaves out paths and seek options, which do not change the result. */
export function keyOf({ version }: Machine, ...work: unknown[]): string {
  const essence = JSON.stringify(work, (key, value: unknown) =>
    ['file', 'name', 'seek'].includes(key) ? undefined : value,
  );
  return hashOf([engineVersion, version, essence]);
}
