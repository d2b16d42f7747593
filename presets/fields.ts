import * as z from 'zod';
import { quote, suggest } from './problems.js';

/** Thrown by a reader to say more about a value than the field's usual advice does. */
export class Unreadable extends Error {}

/** A field that accepts many spellings. `read` returns undefined for text that it cannot use. */
export function parsedField<T>(advice: string, read: (text: string) => T | undefined): z.ZodType<T, string | number> {
  const error = (issue: { input?: unknown }): string =>
    `${issue.input === undefined ? 'is missing' : `cannot be ${quote(issue.input)}`}. ${advice}`;
  return z
    .union([z.number(), z.string()], { error })
    .transform((input, context) => {
      let message = error({ input });
      try {
        const value = read(String(input).normalize('NFKC').trim());
        if (value !== undefined) return value;
      } catch (cause) {
        if (!(cause instanceof Unreadable)) throw cause;
        message = `is ${quote(input)}, ${cause.message}`;
      }
      context.issues.push({ code: 'custom', input, message });
      return z.NEVER;
    })
    .describe(advice);
}

/** One of a few names, in any letter case and with any punctuation. */
export function choice<const T extends string>(
  names: readonly T[],
  aliases: Record<string, T> = {},
): z.ZodType<T, unknown> {
  const bare = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
  const known = new Map([...names.map((name) => [bare(name), name] as const), ...Object.entries(aliases)]);
  const error = ({ input }: { input?: unknown }): string =>
    `cannot be ${quote(input)}. ${suggest(String(input), names)}`;
  return z.preprocess(
    (input) => (typeof input === 'string' ? (known.get(bare(input)) ?? input) : input),
    z.enum(names, { error }),
  );
}

export const flag: z.ZodType<boolean, unknown> = z.preprocess(
  (input) => {
    const word = String(input).trim();
    if (/^(true|yes|on)$/i.test(word)) return true;
    return /^(false|no|off)$/i.test(word) ? false : input;
  },
  z.boolean({ error: ({ input }) => `cannot be ${quote(input)}. Use true or false.` }),
);

export const text: z.ZodType<string, string> = z.string().max(4000, 'is over 4,000 characters. Shorten it.');

export const formatVersion: z.ZodType<1, string | number> = parsedField(
  'This release reads version 1. Write "version: 1", or update screencast-pipeline for a newer file.',
  (value) => (Number(value) === 1 ? 1 : undefined),
);
