import * as z from 'zod';
import { parseWith, quote, suggest } from './problems.js';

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

/** A key with nothing after it, as is left when its value is commented out, counts as absent. */
export function optional<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return z.preprocess((input) => input ?? undefined, schema.optional()).optional();
}

/** A list, or its only item. */
export function list<T>(item: z.ZodType<T>, most: number): z.ZodType<T[]> {
  const tooLong = `has more than the limit of ${most} entries. Split the work into several runs.`;
  const counted = z.array(z.unknown()).max(most, tooLong);
  return z.preprocess(
    (input) => (Array.isArray(input) || input === undefined ? input : [input]),
    counted.pipe(z.array(item)),
  );
}

export const fileName = z
  .string()
  .min(1, 'is empty. Name a file.')
  .max(4096, 'is too long for a path.')
  .refine((name) => !name.includes('\0'), 'holds a zero byte, which no path can.');

/** A path in a file. In double quotes, the backslash of "my\takes" has already become a tab. */
export const writtenPath = fileName.refine(
  (name) => !/\p{Cc}/u.test(name),
  'holds a control character, as a backslash inside double quotes makes. Write the path with / instead.',
);

/** A group of settings that `true`, or nothing after its key, turns on with the defaults. */
export function toggleSection<T>(settings: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  const read = (input: unknown): unknown => {
    const on = input === null || flag.safeParse(input).data;
    return on === undefined ? input : on ? {} : undefined;
  };
  return z.preprocess(read, settings.optional()).optional();
}

/** Reads a value with the schema that suits its form. A union would report the faults of all. */
export function either<T>(choose: (input: unknown) => z.ZodType<T>): z.ZodType<T> {
  return z.unknown().transform((input, context) => {
    const { value, problems } = parseWith(choose(input), input);
    for (const { path, message } of problems) context.issues.push({ code: 'custom', input, path: [...path], message });
    return value ?? z.NEVER;
  });
}
