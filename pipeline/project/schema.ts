import * as z from 'zod';
import {
  either,
  fileName,
  flag,
  formatVersion,
  list,
  optional,
  text,
  toggleSection,
  writtenPath,
} from '../../fields/index.js';
import { limits } from '../../media/limits.js';
import { editFields, gain, pronounceField, reporting, voiceField } from '../edits/index.js';
import { adjustmentFields, byteSize, encodingName, loudness, presetField, speechFields } from '../input/index.js';
import { siteSettings } from '../publish/site.js';
import { clipFaults, sourceFields } from './sources.js';
import { styleSchema } from './style.js';

export const clipSchema = z.preprocess(
  (input) => (typeof input === 'string' ? { file: input } : input),
  z
    .strictObject({ ...sourceFields, ...(editFields() as object), encoding: optional(encodingName) })
    .superRefine(reporting(clipFaults)),
);

export const outputSchema = z.strictObject({
  preset: optional(presetField),
  file: writtenPath,
  source: optional(fileName),
  maxSize: optional(byteSize),
  burnCaptions: optional(flag),
  ...adjustmentFields,
});

const musicKeys = z.strictObject({ file: writtenPath, volume: optional(gain) });
const musicFile = writtenPath.transform((file) => ({ file }));
const music = either<z.output<typeof musicKeys>>((input) => (typeof input === 'object' ? musicKeys : musicFile));

export const projectSchema = z.strictObject({
  version: optional(formatVersion),
  title: optional(text),
  encoding: optional(encodingName),
  style: styleSchema,
  voice: optional(voiceField),
  pronounce: optional(pronounceField),
  strict: optional(flag),
  ...speechFields,
  clips: list(clipSchema, limits.clips).refine((clips) => clips.length > 0, 'is empty. List at least one recording.'),
  audio: optional(z.strictObject({ loudness: optional(loudness), denoise: optional(flag), music: optional(music) })),
  outputs: optional(
    list(outputSchema, limits.outputs).refine((all) => all.length > 0, 'is empty. List one, or leave it out.'),
  ),
  publish: toggleSection(siteSettings.extend({ commands: optional(flag) })),
});

export type ProjectData = z.output<typeof projectSchema>;
