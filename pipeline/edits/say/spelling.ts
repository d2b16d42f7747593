import * as z from 'zod';
import { either, list, measure, optional, quote, text, writtenPath } from '../../../fields/index.js';
import { limits } from '../../../media/limits.js';
import { moment } from '../fields.js';

export const hasWords = (written: string): boolean => /[\p{L}\p{N}]/u.test(written);

const tidy = (written: string): string =>
  written
    .normalize('NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();

export const spokenText = text.transform(tidy).refine(hasWords, 'has no words. Write what the voice is to say.');

const timedText = z.strictObject({ at: optional(moment), text: spokenText });
type Line = z.output<typeof timedText>;

const line = either<Line>((input) =>
  typeof input === 'object' && input !== null ? timedText : spokenText.transform((words) => ({ text: words })),
);

export const sayList = list(line, limits.callouts);

const voiceKeys = z.strictObject({
  name: optional(writtenPath),
  speaker: optional(z.union([text, z.number()]).transform(String)),
  speed: optional(
    measure({ advice: 'Give a factor from 0.5 to 2, such as 1.1.', min: 0.5, max: 2, units: [[/^[x×]$/i, 1]] }),
  ),
});
export type WrittenVoice = z.output<typeof voiceKeys>;

export const voiceField = either<WrittenVoice>((input) =>
  typeof input === 'object' ? voiceKeys : writtenPath.transform((name) => ({ name })),
);

/** A table as its rows. It may also be a list of tables, or of texts such as `SQL=sequel`. */
function rowsOf(input: unknown, context: z.core.$RefinementCtx): unknown {
  const rows = [input].flat().flatMap((item): [string, unknown][] => {
    if (typeof item === 'object' && item !== null) return Object.entries(item);
    const [, word, said] = /^([^=]+)=(.*)$/s.exec(String(item)) ?? [];
    if (word !== undefined) return [[word, said]];
    const message = `cannot be ${quote(item)}. Write a word and how it is said, as in { SQL: sequel } or SQL=sequel.`;
    context.issues.push({ code: 'custom', input, message });
    return [];
  });
  return Object.fromEntries(rows.map(([word, said]) => [tidy(word), said]));
}

const saidAs = either((input) =>
  input === null || input === '' ? z.never('is empty. Write how it is said.') : spokenText,
);

export const pronounceField: z.ZodType<Record<string, string>> = z.preprocess(
  rowsOf,
  z.record(z.string(), saidAs).refine((table) => !('' in table), 'has a row with no word. Remove it.'),
);
