import { rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '../errors.js';
import { statIfThere } from './paths.js';

/** Milliseconds before each further try. Virus scanners and indexers hold a new file for a moment. */
const retryDelays = [20, 50, 100, 200, 400, 800, 1500];

/**
 * Renames, replacing `to`. Windows refuses that while any program has either file open, and reports it as a lack of
 * permission. There it is tried for a few seconds, and then fails with EBUSY.
 */
export async function renameOver(from: string, to: string): Promise<void> {
  for (const delay of [...retryDelays, undefined]) {
    try {
      return await rename(from, to);
    } catch (cause) {
      const denied = process.platform === 'win32' && /^(EPERM|EACCES|EBUSY)$/.test(systemCode(cause) ?? '');
      const readOnly = denied && (((await statIfThere(to))?.mode ?? 0o200) & 0o200) === 0;
      if (!denied || readOnly) throw cause;
      if (delay === undefined) throw Object.assign(new Error(`${to} is in use`, { cause }), { code: 'EBUSY' });
      await sleep(delay);
    }
  }
}
