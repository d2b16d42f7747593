// A program of its own, which engine.ts starts.
import { serve } from '../serve.js';
import { readConfig } from './config.js';
import { Model } from './model.js';
import { type Heard, type Hints, Recogniser } from './recogniser.js';
import { Vocabulary } from './vocabulary.js';

let recogniser: Recogniser | undefined;

const handlers = {
  /** Hears up to a window of samples. The model in `folder` is loaded at the first call. */
  async hear(folder: string, samples: Float32Array, hints: Hints): Promise<Heard> {
    if (!recogniser) {
      const config = readConfig(folder);
      recogniser = new Recogniser(await Model.open(folder, config), config, new Vocabulary(folder));
    }
    return recogniser.hear(samples, hints);
  },
};

export type WhisperHandlers = typeof handlers;

serve(handlers);
