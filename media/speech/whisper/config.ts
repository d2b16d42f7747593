import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { badInput } from '../../errors.js';
import { jsonOrNothing } from '../../text/json-line.js';

const count = z.int().positive();
const network = z.object({
  model_type: z.literal('whisper'),
  d_model: count,
  num_mel_bins: count,
  encoder_layers: count,
  encoder_attention_heads: count,
  decoder_layers: count,
  decoder_attention_heads: count,
  max_target_positions: count,
});
const generation = z.object({
  /** The heads of cross-attention that follow the speech in time, as [layer, head]. */
  alignment_heads: z.array(z.tuple([z.int(), z.int()])).min(1),
  suppress_tokens: z.array(z.int()),
  /** Absent from a model that knows only English. */
  lang_to_id: z.record(z.string(), z.int()).optional(),
});

export type WhisperConfig = z.output<typeof network> & z.output<typeof generation>;

export function readJson<T>(folder: string, name: string, schema: z.ZodType<T>): T {
  const file = path.join(folder, name);
  const { data, error } = schema.safeParse(jsonOrNothing(readFileSync(file, 'utf8')));
  if (!error) return data;
  const key = error.issues[0]?.path[0];
  throw badInput(
    `${file} ${key ? `has no usable "${String(key)}"` : 'is not JSON'}. Use a Whisper model in Hugging Face's format, as openai/whisper-base is.`,
  );
}

export const readConfig = (folder: string): WhisperConfig => ({
  ...readJson(folder, 'config.json', network),
  ...readJson(folder, 'generation_config.json', generation),
});
