import * as z from 'zod';
import { list, listOr, optional, parsedField, quote, writtenPath } from '../../fields/index.js';
import { problemsError } from '../../media/errors.js';
import { resolveFrom, statIfThere } from '../../media/files/index.js';
import { whisperModels } from '../../media/speech/whisper/models.js';
import type { DataFile } from '../../media/text/document.js';
import { languageTag } from '../../media/text/language.js';
import type { SpeechSettings } from '../model/index.js';
import { located } from './options.js';

const term = z.string().trim().min(1, 'is empty. Give a word.').max(100, 'is over 100 characters. Give one name.');

/** The same keys in a project, in the library and as flags. */
export const speechFields = {
  model: optional(writtenPath),
  language: optional(
    parsedField('Write a language tag such as en, de or pt-BR.', (written) =>
      /^(haw|yue)$/.test(written) ? written : languageTag(written),
    ),
  ),
  terms: optional(list(term, 1000)),
};

export const isAuto = (captions: unknown): boolean => /^auto$/i.test(String(captions));

/** `captions` for several recordings, which no one file can serve. */
export const autoOnly = optional(
  parsedField('For several recordings it can only be auto, which also takes the captions beside each.', (written) =>
    isAuto(written) ? ('auto' as const) : undefined,
  ),
);

/** The settings, with a model that is not one of ours as its absolute folder. */
export async function resolveSpeech(
  { model, language, terms }: SpeechSettings,
  folder: string,
  document?: DataFile,
): Promise<SpeechSettings> {
  if (model === undefined || Object.hasOwn(whisperModels, model)) return { model, language, terms };
  const own = await resolveFrom(folder, model);
  if ((await statIfThere(own))?.isDirectory()) return { model: own, language, terms };
  // `cache info` lists a model as whisper-base.
  const name = model.toLowerCase().replace(/^(openai\/)?whisper-/, '');
  if (Object.hasOwn(whisperModels, name)) return { model: name, language, terms };
  const message = `is ${quote(model)}, which is neither a model nor a folder. Use ${listOr(Object.keys(whisperModels))}, or name a model's folder.`;
  throw problemsError('invalid-input', located(document, [{ path: ['model'], message }]));
}

/** These settings would do nothing unless the captions are `auto`, or something is said. */
export function* idleSpeechFaults(
  written: Pick<SpeechSettings, 'model' | 'terms'> &
    Partial<Record<'captions' | 'say' | 'voice' | 'pronounce', unknown>>,
): Generator<[string[], string]> {
  for (const key of ['model', 'terms'] as const)
    if (written[key] !== undefined && !isAuto(written.captions))
      yield [[key], 'is for recognising speech. Give --captions auto too, or leave it out.'];
  for (const key of ['voice', 'pronounce'] as const)
    if (written[key] !== undefined && written.say === undefined)
      yield [[key], 'is for speaking a text. Give a text to say too, or leave it out.'];
}
