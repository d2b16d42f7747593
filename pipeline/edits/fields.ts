import * as z from 'zod';
import { list, measure, optional, parsedField, pixels, quote } from '../../fields/index.js';
import type { Box } from '../../media/geometry.js';
import { limits } from '../../media/limits.js';
import { boxAdvice, parseRange, parseTime, type Range, rangeAdvice, readBox, timeAdvice } from '../model/index.js';

// Times, ranges and boxes, as they are written.

/** A field of seconds, with its own spellings. */
export const timeField = (advice: string, read: (text: string) => number | undefined): z.ZodType<number> =>
  z.preprocess(
    // A computed number may print with an exponent.
    (input) => (typeof input === 'number' && Number.isFinite(input) ? Number(input.toFixed(6)) : input),
    parsedField(advice, read),
  );

export const time = timeField(timeAdvice, parseTime);

/** A time, or `end`, which is read as Infinity. */
export const moment = timeField(`${timeAdvice} For the last frame, write end.`, (text) =>
  /^end$/i.test(text) ? Number.POSITIVE_INFINITY : parseTime(text),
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

const boxShape = { x: pixels(0), y: pixels(0), width: pixels(1), height: pixels(1) };
/** A time, or `end`, which is read as none. */
export const endTime = z
  .preprocess((input) => (/^\s*end\s*$/i.test(String(input)) ? undefined : input), optional(time))
  .optional();
export const rangeShape = { from: optional(time), to: endTime };

/** Without `from` or `to`, a setting holds from the start or to the end. */
export function timed<T extends Partial<Range>>(schema: z.ZodType<T>): z.ZodType<T & Range> {
  return schema
    .transform((value) => ({ ...value, from: value.from ?? 0, to: value.to ?? Number.POSITIVE_INFINITY }))
    .refine(({ from, to }) => from < to, { path: ['to'], error: 'is not after "from". Use a later time.' });
}

/** A group of keys, or the text `X,Y,WxH`. */
export const box: z.ZodType<Box> = z.preprocess((input, context) => {
  const read = typeof input === 'string' ? readBox(input.trim()) : input;
  if (read === undefined && input !== undefined)
    context.issues.push({ code: 'custom', input, message: `cannot be ${quote(input)}. ${boxAdvice}` });
  return read;
}, z.strictObject(boxShape));

export const gain = measure({
  advice: 'Give dB from -60 to 30, such as -3.',
  min: -60,
  max: 30,
  units: [[/^db$/i, 1]],
});

export const speedFactor = (min: number): z.ZodType<number, string | number> =>
  measure({
    advice: `Give a factor from ${min} to 100, such as 2 or 1.5x.`,
    min,
    max: 100,
    units: [
      [/^[x×]$/i, 1],
      [/^%$/, 0.01],
    ],
  });

/** Reads the text `X,Y,WxH` or `X,Y,WxH@T-T` as the keys that it stands for. */
function timedBoxKeys(input: unknown, context: z.core.$RefinementCtx): unknown {
  if (typeof input !== 'string') return input;
  const [place = '', times, extra] = input.split('@').map((part) => part.trim());
  const [read, range] = [readBox(place), parseRange(times ?? '0-end')];
  if (read && range && extra === undefined)
    return { ...read, from: range.from, to: Number.isFinite(range.to) ? range.to : 'end' };
  context.issues.push({
    code: 'custom',
    input,
    message: `cannot be ${quote(input)}. Write X,Y,WxH in pixels, with times if needed: 40,300,420x24@5:00-5:20.`,
  });
  return z.NEVER;
}

/** A box with its times, and with `more` keys where it is written as a group. */
export const timedBox = <More extends z.ZodRawShape>(
  more: More,
): z.ZodType<Box & Range & z.output<z.ZodObject<More>>> =>
  z.preprocess(
    timedBoxKeys,
    timed(
      z.strictObject({ ...boxShape, ...rangeShape, ...more }) as z.ZodType<
        Box & Partial<Range> & z.output<z.ZodObject<More>>
      >,
    ),
  );
