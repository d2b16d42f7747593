// Models from Hugging Face: where they are kept, and how they get there.

export { ModelNotFoundError } from './failures.js';
export { fetchModel } from './fetch-model.js';
export type { Model } from './model.js';
export { modelsFolder } from './settings.js';
export { listModels, removeModels } from './stored.js';
