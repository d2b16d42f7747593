import * as z from 'zod';
import { either, optional, text } from '../../../fields/index.js';
import { type Fault, ordinal, reporting } from '../../edits/index.js';
import type { Target } from '../../model/index.js';

export const isGroup = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && !Array.isArray(input);

/** YAML reads `#save` as a comment and `[name=q]` as a list, so those get the same advice. */
export const anyText = (advice: string): z.ZodType<string> =>
  z
    .string({
      error: ({ input }) =>
        `is ${input === undefined ? 'missing' : input === null ? 'empty' : 'not text'}. ${advice} Put it in quotes if it starts with #, [ or {, or holds ": ".`,
    })
    .pipe(text);

/** Text that was copied from a web page may have no-break spaces, at which neither a shell nor a selector divides. */
export const someText = (advice: string): z.ZodType<string> =>
  anyText(advice)
    .refine((each) => each.trim() !== '', `is empty. ${advice}`)
    .transform((each) => each.replaceAll('\u00a0', ' '));

/** A value with a short form, which stands for the keys that `expand` gives. */
export const shortOr = <T>(
  short: z.ZodType<unknown>,
  expand: (input: unknown) => object,
  long: z.ZodType<T>,
): z.ZodType<T> =>
  either((input) => (isGroup(input) ? long : short.transform(expand).pipe(long as z.ZodType<T, object>)));

export const visibleText = someText('Give the text on the element, or { css: "…" }.');
const selector = someText('Give a CSS selector.').transform((each) => each.trim());

export const target: z.ZodType<Target> = z.lazy(() => targetWith({}));

/** The keys that choose an element without its text. */
export const choosingShape = { css: selector.optional(), nth: optional(ordinal), near: target.optional() };
export const targetShape = { text: visibleText.optional(), ...choosingShape };

type TargetKeys = z.output<z.ZodObject<typeof targetShape>>;

export function* targetFaults({ text: words, css }: TargetKeys): Generator<Fault> {
  if (words === undefined && css === undefined) yield [[], 'names no element. Add "text" or "css".'];
  if (words !== undefined && css !== undefined)
    yield [['css'], 'cannot go with "text". Keep one, and use "near" to choose among its matches.'];
}

export function targetOf({ text: words, css, nth, near }: TargetKeys): Target {
  return { ...(css === undefined ? { text: words ?? '' } : { css }), ...(nth && { nth }), ...(near && { near }) };
}

/** A target as text or as a group, where the group may have `more` keys. */
export function targetWith<More extends z.ZodRawShape>(more: More): z.ZodType<Target & z.output<z.ZodObject<More>>> {
  const group = z.strictObject({ ...targetShape, ...more }) as z.ZodType<TargetKeys & z.output<z.ZodObject<More>>>;
  return shortOr(
    visibleText,
    (words) => ({ text: words }),
    group.superRefine(reporting(targetFaults)).transform((written) => {
      const { text: _, css, nth, near, ...rest } = written;
      return { ...targetOf(written), ...(rest as z.output<z.ZodObject<More>>) };
    }),
  );
}

/** Of keys that mean the same, at most one may be written. With `needed`, one must be. */
export function* oneOf<T extends object>(written: T, keys: (keyof T & string)[], needed?: string): Generator<Fault> {
  const [first, second] = keys.filter((key) => written[key] !== undefined);
  if (second) yield [[second], `cannot go with "${first}". Keep one of them.`];
  if (!first && needed) yield [[], needed];
}

/** The keys that name the field of a step whose `text` is a value. */
export const fieldShape = { into: target.optional(), in: target.optional(), ...choosingShape };

type FieldKeys = z.output<z.ZodObject<typeof fieldShape>> & { from?: Target };

export function fieldOf({ into, in: inside, from, css, nth, near }: FieldKeys): { target?: Target } {
  const named = into ?? inside ?? from ?? (css === undefined ? undefined : { css });
  return named ? { target: targetOf({ nth, near, ...named }) } : {};
}

export function* fieldFaults(written: FieldKeys): Generator<Fault> {
  yield* oneOf(written, ['into', 'in', 'from', 'css']);
  for (const key of ['nth', 'near'] as const)
    if (written[key] && !fieldOf(written).target)
      yield [[key], 'chooses among fields, but none is named. Add "into", or remove it.'];
}
