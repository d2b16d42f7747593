import type { Dialect } from '../../media/ffmpeg/versions.js';
import { hashOf } from '../../media/files/hash.js';
import { engineVersion } from '../model/version.js';

/** All that planning knows of the machine. */
export interface Machine {
  version: string;
  dialect: Dialect;
  filters: string[];
  cores: number;
}

/** A hash of some work, which leaves out where its sources are kept and how it skips ahead in them. */
export function keyOf({ version }: Machine, ...work: unknown[]): string {
  const essence = JSON.stringify(work, (key, value: unknown) => (key === 'file' || key === 'seek' ? undefined : value));
  return hashOf([engineVersion, version, essence]);
}
