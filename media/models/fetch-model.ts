import { badInput, explainWrite, ScreencastError } from '../errors.js';
import { downloadFailed, HubFault } from './failures.js';
import { isPlainPath, snapshotFolder } from './layout.js';
import { findLocal } from './local.js';
import type { FetchOptions, Model } from './model.js';
import { isOffline, modelsFolder } from './settings.js';

/** Gives a local folder that holds the model's files under their paths, downloading what is missing or damaged. */
export async function fetchModel(model: Model, options: FetchOptions = {}): Promise<string> {
  const { signal } = options;
  if (![model.repo, model.revision, ...model.files].every(isPlainPath))
    throw badInput(`"${model.name}" is not the name of a model. Check its spelling.`);
  const { snapshot, missing } = await findLocal(model, signal);
  if (missing.length === 0) return snapshotFolder(model.repo, snapshot);
  try {
    if (isOffline())
      throw new HubFault('HF_HUB_OFFLINE is set, and it is absent or damaged here. Unset that for one run.');
    return await (await import('./install.js')).installModel(model, options);
  } catch (error) {
    if (signal?.aborted)
      throw new ScreencastError('interrupted', `Interrupted. The next run continues the download of ${model.name}.`, {
        cause: signal.reason,
      });
    if (error instanceof HubFault) throw downloadFailed(model, snapshot, missing, error);
    const cause = error instanceof ScreencastError && error.code === 'io-failed' ? error.cause : error;
    throw explainWrite(`the model ${model.name} in ${modelsFolder()} (HF_HUB_CACHE names another folder)`, cause);
  }
}
