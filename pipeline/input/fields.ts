import * as z from 'zod';
import { limits } from '../../media/limits.js';
import { parsedField } from '../../presets/fields.js';
import { measure } from '../../presets/units.js';
import { parseRange, parseTime, rangeAdvice, timeAdvice } from '../model/timeline/time.js';

/** Seconds, or text such as `1:30`, `01:01:30.250`, `1m30s` or `500ms`. */
export type Time = number | string;

/** A half-open range: text such as `3:10-3:25` or `14:00-end`, or its two times. */
export type TimeRange = string | { from: Time; to: Time };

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

export const time = z.preprocess(
  // A computed number may print with an exponent.
  (input) => (typeof input === 'number' && Number.isFinite(input) ? Number(input.toFixed(6)) : input),
  parsedField(timeAdvice, parseTime),
);

export const duration = time.refine(
  (seconds) => seconds > 0 && seconds <= limits.seconds,
  `must be above 0 and at most ${limits.seconds / 3600} hours.`,
);

function rangeText(input: unknown): unknown {
  if (typeof input !== 'object' || input === null) return input;
  const { from = 0, to = 'end', ...others } = input as Record<string, unknown>;
  const text = (value: unknown): unknown => (typeof value === 'number' ? Number(value.toFixed(6)) : value);
  return Object.keys(others).length > 0 ? input : `${text(from)}-${text(to)}`;
}

export const range = z.preprocess(rangeText, parsedField(rangeAdvice, parseRange));

export const ranges = list(range, limits.cuts);

export const fileName = z
  .string()
  .min(1, 'is empty. Name a file.')
  .max(4096, 'is too long for a path.')
  .refine((name) => !name.includes('\0'), 'holds a zero byte, which no path can.');

export const audioTracks = list(measure({ advice: 'Count sound tracks from 1.', min: 1, max: 99, whole: true }), 99);

export const presetField = z.union([fileName, z.record(z.string(), z.unknown())]);

/** A path in a file. In double quotes, the backslash of "my\takes" has already become a tab. */
export const writtenPath = fileName.refine(
  (name) => !/\p{Cc}/u.test(name),
  'holds a control character, as a backslash inside double quotes makes. Write the path with / instead.',
);

export const byteSize = measure({
  advice: 'Give a size with its unit, such as 10MB, 800 kB or 8MiB.',
  min: 1000,
  max: 1e13,
  units: [
    [/^b(ytes)?$/i, 1],
    [/^kb?$/i, 1e3],
    [/^mb?$/i, 1e6],
    [/^gb?$/i, 1e9],
    [/^kib$/i, 2 ** 10],
    [/^mib$/i, 2 ** 20],
    [/^gib$/i, 2 ** 30],
  ],
}).transform(Math.floor);

export const encodingName = z
  .string()
  .trim()
  .regex(/^[\w .:-]{2,40}$/, 'is not the name of a code page. Write one such as windows-1250.');

export const jobCount = measure({ advice: 'Give a whole number from 1 to 1024.', min: 1, max: 1024, whole: true });

export const portNumber = measure({ advice: 'Give a port from 0 to 65535.', min: 0, max: 65535, whole: true });
