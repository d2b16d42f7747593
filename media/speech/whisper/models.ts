import path from 'node:path';
import { badInput } from '../../errors.js';
import { displayPath, fileRevision, statIfThere } from '../../files/index.js';
import type { Model } from '../../models/index.js';

const files = ['config.json', 'generation_config.json', 'tokenizer.json', 'model.safetensors'];

const published = (size: string, revision: string): Model => ({
  name: `whisper-${size}`,
  repo: `openai/whisper-${size}`,
  revision,
  files,
});

/** OpenAI's own weights, each at a commit, so that a name always gives the same words. */
export const whisperModels: Record<string, Model | undefined> = {
  tiny: published('tiny', '169d4a4341b33bc18d8881c4b69c2e104e1cc0af'),
  base: published('base', 'e37978b90ca9030d5170a5c07aadb050351a65bb'),
  small: published('small', '973afd24965f72e36ca33b3055d56a652f456b4d'),
};

export const defaultWhisperModel = 'base';

/** Tells one model from another, without downloading it. `model` is a name or a folder, which must hold all its files. */
export async function whisperIdentity(model = defaultWhisperModel): Promise<string> {
  if (Object.hasOwn(whisperModels, model)) return whisperModels[model]?.revision as string;
  const found = await Promise.all(files.map((name) => statIfThere(path.join(model, name))));
  const missing = files.filter((_, index) => !found[index]);
  if (missing.length === 0) return found.map((stats) => stats && fileRevision(stats)).join();
  const fault = (await statIfThere(model))?.isDirectory() ? `lacks ${missing.join(', ')}` : 'is not a folder';
  throw badInput(
    `The speech model ${displayPath(path.resolve(model))} ${fault}. Use ${Object.keys(whisperModels).join(', ')}, or a folder with a Whisper model in Hugging Face's format.`,
  );
}
