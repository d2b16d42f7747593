import path from 'node:path';
import { ScreencastError } from '../errors.js';
import { snapshotFolder } from './layout.js';
import type { Model } from './model.js';
import { fileUrl } from './settings.js';

/** The hub answered that it has no such file, as it does for a misspelt voice. */
export class ModelNotFoundError extends ScreencastError {
  constructor({ name, repo, revision }: Model, file: string) {
    super('invalid-input', `The model ${name} was not found at ${fileUrl(repo, revision, file)}. Check its name.`);
  }
}

/** A request that failed. Its message is a sentence or two with the cause and the fix. */
export class HubFault extends Error {
  /** Whether the same request may succeed in a moment. */
  readonly transient: boolean;

  constructor(message: string, options: { transient?: boolean; cause?: unknown } = {}) {
    super(message, options);
    this.transient = options.transient ?? false;
  }
}

/** Says why a model could not be had, and how to fetch its missing files by hand. */
export function downloadFailed(model: Model, snapshot: string, files: string[], fault: HubFault): ScreencastError {
  const { name, repo, revision } = model;
  const steps = files.map(
    (file) => `  ${fileUrl(repo, revision, file)}\n    as ${path.join(snapshotFolder(repo, snapshot), file)}`,
  );
  const lines = [
    `Cannot download the model ${name}: ${fault.message}`,
    `Or fetch ${files.length === 1 ? 'this file' : 'these files'} another way, and save:`,
    ...steps,
  ];
  return new ScreencastError('download-failed', lines.join('\n'), { cause: fault.cause });
}
