import * as z from 'zod';

const byName = <T>(value: z.ZodType<T>) => z.record(z.string(), value);

/** What we use of a voice's .onnx.json, with Piper's own defaults. */
export const configSchema = z.object({
  audio: z.object({ sample_rate: z.int().min(8000).max(96_000) }),
  espeak: z.object({ voice: z.string() }).prefault({ voice: 'en-us' }),
  language: z.object({ code: z.string().optional() }).nullish(),
  inference: z
    .object({
      noise_scale: z.number().default(0.667),
      length_scale: z.number().positive().default(1),
      noise_w: z.number().default(0.8),
    })
    .prefault({}),
  // Some trainers write the name of Python's enum.
  phoneme_type: z
    .string()
    .default('espeak')
    .transform((type) => type.toLowerCase().replace('phonemetype.', '')),
  phoneme_map: byName(z.array(z.string())).nullish(),
  phoneme_id_map: byName(z.array(z.int())),
  vowel_clusters: z.array(z.array(z.string())).nullish(),
  num_speakers: z.int().default(1),
  speaker_id_map: byName(z.int()).nullish(),
  default_speaker_id: z.int().default(0),
});

export type VoiceConfig = z.output<typeof configSchema>;

/** `text` stands for a voice that reads letters. Others, such as `pinyin`, need a second model. */
export const phonemeTypes = ['espeak', 'text'];
