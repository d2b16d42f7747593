import { ScreencastError } from '../../media/errors.js';
import { cacheFolder, cacheLimit, listEntries, pruneCache } from '../../media/files/index.js';
import { listModels, modelsFolder, removeModels } from '../../media/models/index.js';

/** Where the cache is and how much it holds. Sizes are bytes. */
export interface CacheInfo {
  folder: string;
  files: number;
  bytes: number;
  limit: number;
  /** Hugging Face's cache, where models are kept. They count towards neither `bytes` nor `limit`. */
  modelsFolder: string;
  /** The models that this package downloaded. One that is not `complete` is continued on its next use. */
  models: { name: string; repo: string; folder: string; bytes: number; complete: boolean }[];
}

/**
 * Measures the cache, and lists the downloaded models.
 * @example const { bytes } = await cacheInfo();
 * @throws No ScreencastError.
 */
export async function cacheInfo(): Promise<CacheInfo> {
  const entries = await listEntries();
  const bytes = entries.reduce((sum, entry) => sum + entry.bytes, 0);
  return {
    folder: cacheFolder(),
    files: entries.length,
    bytes,
    limit: cacheLimit(),
    modelsFolder: modelsFolder(),
    models: await listModels(),
  };
}

/**
 * Empties the cache, which is safe while other runs use it. Gives what it held. Models stay, unless `models` is true.
 * @example await clearCache({ models: true });
 * @throws {ScreencastError} `io-failed`, if a model cannot be removed.
 */
export async function clearCache(options?: { models?: boolean }): Promise<CacheInfo> {
  const before = await cacheInfo();
  await pruneCache(0);
  if (options?.models !== true) return before;
  await removeModels();
  const [left] = await listModels();
  if (!left) return before;
  const fix = 'Wait for runs that use it, check the permissions, and try again.';
  throw new ScreencastError('io-failed', `Cannot remove the model ${left.name} from ${left.folder}. ${fix}`);
}
