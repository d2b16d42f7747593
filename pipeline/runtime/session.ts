import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { explainWrite, ScreencastError, throwIfAborted } from '../../media/errors.js';
import { findToolchain } from '../../media/ffmpeg/toolchain.js';
import { pruneCache } from '../../media/files/cache.js';
import { withWorkspace } from '../../media/files/workspace.js';
import type { RunOptions } from '../model/api-types.js';
import { Meter } from './progress.js';
import type { Resources } from './task-group.js';

export interface Session extends Resources {
  notes: string[];
}

export const outdatedNote =
  'This ffmpeg is from 2018 or so. It works, but a newer one is faster and safer: install it, or set FFMPEG_PATH.';

/** Finds the tools and lends `work` a workspace, cleaning up however it ends. */
export async function withSession<T>(
  options: RunOptions & { jobs?: number },
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { onNote, onProgress } = options;
  // Each running process listens to it, and a caller's own signal would warn of that many listeners.
  const signal = AbortSignal.any(options.signal ? [options.signal] : []);
  setMaxListeners(0, signal);
  throwIfAborted(signal);
  const tools = await findToolchain(signal);
  const notes: string[] = [];
  const note = (text: string): void => {
    if (notes.includes(text)) return;
    notes.push(text);
    onNote?.(text);
  };
  const cores = options.jobs ?? availableParallelism();
  const meter = new Meter(onProgress);
  return withWorkspace(async (workspace) => {
    try {
      const machine = { ...tools, cores };
      const result = await work({
        tools,
        machine,
        workspace,
        signal,
        slots: pLimit(cores),
        cache: true,
        meter,
        note,
        notes,
      });
      meter.finish();
      return result;
    } catch (error) {
      if (!(error instanceof ScreencastError && error.code === 'interrupted')) throwIfAborted(signal);
      throw explainWrite(`working files in ${workspace}`, error);
    } finally {
      await pruneCache();
    }
  });
}
