import path from 'node:path';
import * as z from 'zod';
import { fileName } from '../../../fields/index.js';
import { badInput } from '../../../media/errors.js';
import { isInside, realPath } from '../../../media/files/index.js';
import { limits } from '../../../media/limits.js';
import { whisperModels } from '../../../media/speech/whisper/models.js';
import { languageTag } from '../../../media/text/language.js';
import { containerOfExtension } from '../../../presets/index.js';
import { trackNumbers } from '../../edits/index.js';
import { byteSize, encodingName, loudness, parseOrThrow, resolvePreset, speechFields } from '../../input/index.js';
import { manifestName } from '../../publish/folder.js';
import { pageNames } from '../../publish/site.js';
import { webAddress } from '../../publish/urls.js';
import type { BatchTask } from '../task.js';

const absolute = fileName.refine(
  (file) => path.isAbsolute(file) && path.normalize(file) === file,
  'must be a plain absolute path.',
);

const sidecars = z
  .array(z.strictObject({ file: absolute, language: z.string().refine(languageTag).optional() }))
  .max(200);
const modelName = z
  .string()
  .refine((name) => Object.hasOwn(whisperModels, name), 'is not a model that this worker knows.');

const schema = z.strictObject({
  version: z.literal(1),
  source: absolute,
  // "extends" is refused, because it would make the worker open a file.
  outputs: z
    .array(z.strictObject({ file: absolute, preset: z.looseObject({ extends: z.undefined().optional() }) }))
    .max(limits.outputs),
  maxSize: byteSize.optional(),
  loudness: loudness.optional(),
  audioTracks: trackNumbers.optional(),
  force: z.boolean().optional(),
  captions: z
    .strictObject({
      ...speechFields,
      model: z.union([modelName, absolute]).optional(),
      kept: sidecars,
      encoding: encodingName.optional(),
    })
    .optional(),
  page: z
    .strictObject({
      folder: absolute,
      videos: z.array(absolute).max(limits.outputs),
      sharedPlayer: absolute,
      baseUrl: webAddress.optional(),
      encoding: encodingName.optional(),
      captions: sidecars.optional(),
    })
    .optional(),
});

/** Validates a job's data as a task for this machine. Throws if it names a path outside `root`. */
export async function validateTask(data: unknown, root: string, encoders: readonly string[]): Promise<BatchTask> {
  const { outputs, ...task } = parseOrThrow(z.object({ job: schema }), { job: data }).job;
  const { page } = task;
  const pageFiles = page
    ? [
        ...page.videos,
        ...(page.captions ?? []).map(({ file }) => file),
        page.folder,
        ...[...pageNames, manifestName].map((name) => path.join(page.folder, name)),
      ]
    : [];
  const { model = '', kept = [] } = task.captions ?? {};
  const captionFiles = [...kept.map(({ file }) => file), ...(path.isAbsolute(model) ? [model] : [])];
  for (const file of [task.source, ...captionFiles, ...outputs.map((output) => output.file), ...pageFiles]) {
    if (isInside(root, await realPath(file))) continue;
    throw badInput(
      `${file} lies outside the worker's root, ${root}. Mount the files at the same path on every machine, and give the worker a --root that holds them.`,
    );
  }
  const resolve = async ({
    file,
    preset: written,
  }: (typeof outputs)[number]): Promise<BatchTask['outputs'][number]> => {
    const { preset } = await resolvePreset(written, root, encoders);
    if (containerOfExtension(path.extname(file)) === preset.container) return { file, preset };
    throw badInput(`${file} is not a name for ${preset.container}, so the worker does not write it.`);
  };
  return { ...task, outputs: await Promise.all(outputs.map(resolve)) };
}
