import { fetchModel, type Model, modelsFolder } from '../../media/models/index.js';
import type { Session } from './session.js';

/** Gives the folder of a model's files. Where they must be downloaded, it says so and shows the progress. */
export async function sessionModel({ signal, meter, note }: Session, model: Model): Promise<string> {
  const { name } = model;
  const bar = meter.download(name);
  try {
    return await fetchModel(model, {
      signal,
      onStart: ({ bytes, damaged }) =>
        note(
          damaged
            ? `The model ${name} was damaged on disk, so it is downloaded again.`
            : `The model ${name} (${Math.ceil(bytes / 1e6)} MB) is downloaded once, and kept in ${modelsFolder()}.`,
        ),
      onProgress: bar.update,
    });
  } finally {
    bar.end();
  }
}
