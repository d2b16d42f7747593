import * as z from 'zod';
import { choice, either, flag, list, measure, optional, parsedField, writtenPath } from '../../../fields/index.js';
import { limits } from '../../../media/limits.js';
import { type Fault, reporting, time } from '../../edits/index.js';
import type { Action, Target } from '../../model/index.js';
import { chord } from './chords.js';
import { link } from './page.js';
import {
  anyText,
  fieldFaults,
  fieldOf,
  fieldShape,
  isGroup,
  oneOf,
  shortOr,
  someText,
  target,
  targetWith,
} from './targets.js';

// What a step does, in its short and long spellings. Files are still as they are written.

type Fields<Kind extends Action['kind']> = Omit<Extract<Action, { kind: Kind }>, 'kind'>;

const timeUnits: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/i, 1],
  [/^(ms|milliseconds?)$/i, 0.001],
  [/^(m|mins?|minutes?)$/i, 60],
];

export const timeout = measure({
  advice: 'Give seconds from 0.1 to 3600, such as 30, or add a unit, as in 5000ms.',
  min: 0.1,
  max: 3600,
  units: timeUnits,
});

const pause = measure({ advice: 'Give seconds up to 600, such as 1.5 or 500ms.', min: 0, max: 600, units: timeUnits });
/** Other tools count in milliseconds, and a slip would add minutes of a still page. */
const unclearPause = z.never({
  error: ({ input }) => `is ${input}, which would be seconds. Write ${input}ms, or ${input}s if you mean that.`,
});

const distance = measure({
  advice: 'Give pixels, such as 400, or -400 to go up.',
  min: -1e6,
  max: 1e6,
  whole: true,
  units: [[/^(px|pixels)$/i, 1]],
});

const offset = parsedField('Write pixels to the right and down, such as "120,0" or "0,-40".', (written) => {
  const [, x, y] = /^([+-]?\d{1,5})\s*,\s*([+-]?\d{1,5})$/.exec(written) ?? [];
  return x && y ? { x: Number(x), y: Number(y) } : undefined;
});

/** No message repeats it, since the value may have been written in place of the name. */
const variable = someText('Name an environment variable.')
  .transform((name) => name.trim().replace(/^\$\{?(\w+)\}?$/, '$1'))
  .refine((name) => /^[A-Za-z_]\w*$/.test(name), 'is not the name of a variable. Write one such as DEMO_PASSWORD.');

const click = (): z.ZodType<Fields<'click'>> =>
  targetWith({ button: optional(choice(['left', 'right'])), double: optional(flag) }).transform(
    ({ button, double, ...element }) => ({
      target: element,
      ...(button === 'right' && { button }),
      ...(double && { double }),
    }),
  );

const typedText = anyText('Give the text to type, or "" to clear a field.');

const typing = (): z.ZodType<Fields<'type'>> =>
  z
    .strictObject({ ...fieldShape, text: typedText.optional(), env: variable.optional() })
    .superRefine(
      reporting(function* (written) {
        yield* fieldFaults(written);
        yield* oneOf(
          written,
          ['text', 'env'],
          'has nothing to type. Add "text", or "env" with the name of a variable.',
        );
      }),
    )
    .transform((written) => ({
      ...fieldOf(written),
      value: written.env === undefined ? { text: written.text ?? '' } : { env: written.env },
    }));

const option = someText('Give the text of an option.');
const selecting = (): z.ZodType<Fields<'select'>> =>
  z
    .strictObject({
      from: target.optional(),
      ...fieldShape,
      ...{ option: option.optional(), value: option.optional(), text: option.optional() },
    })
    .superRefine(
      reporting(function* (written) {
        yield* fieldFaults(written);
        yield* oneOf(written, ['option', 'value', 'text'], 'has nothing to choose. Add "option".');
      }),
    )
    .transform((written) => ({ ...fieldOf(written), option: written.option ?? written.value ?? written.text ?? '' }));

function scrolling(input: unknown): z.ZodType<Fields<'scroll'>> {
  const [byDistance, toTarget] = [distance.transform((by) => ({ by })), target.transform((to) => ({ target: to }))];
  if (isGroup(input)) {
    if ('by' in input) return z.strictObject({ by: distance });
    return 'to' in input ? z.strictObject({ to: either(scrollingTo) }).transform(({ to }) => to) : toTarget;
  }
  return /^\s*[+-]?[\d.,]+\s*(px|pixels)?\s*$/.test(String(input)) ? byDistance : scrollingTo(input);
}

/** Only lower case means an end of the page, so that a heading "Top" is still text. */
function scrollingTo(input: unknown): z.ZodType<Fields<'scroll'>> {
  if (input === 'top' || input === 'bottom')
    return z.unknown().transform(() => ({ by: (input === 'top' ? -1 : 1) * Number.POSITIVE_INFINITY }));
  if (input === 'up' || input === 'down')
    return z.never(`does not say how far. Write pixels, such as ${input === 'up' ? -400 : 400}, or top or bottom.`);
  return target.transform((to) => ({ target: to }));
}

const dragging = (): z.ZodType<Fields<'drag'>> =>
  z
    .strictObject(
      { from: target, to: target.optional(), by: offset.optional() },
      { error: ({ code }) => (code === 'invalid_type' ? 'needs two places. Write { from: …, to: … }.' : undefined) },
    )
    .superRefine(
      reporting((written) => oneOf(written, ['to', 'by'], 'has no end. Add "to", or a distance such as by: "120,0".')),
    )
    .transform(({ from, to, by }) => ({ target: from, to: to ?? by ?? from }));

const files = list(writtenPath, 100).refine((all) => all.length > 0, 'is empty. Name a file.');
const uploading = (): z.ZodType<Fields<'upload'>> =>
  z
    .strictObject({ ...fieldShape, file: files.optional(), files: files.optional() })
    .superRefine(
      reporting(function* (written): Generator<Fault> {
        yield* fieldFaults(written);
        yield* oneOf(written, ['file', 'files'], 'has nothing to upload. Add "file".');
      }),
    )
    .transform((written) => ({ ...fieldOf(written), files: written.file ?? written.files ?? [] }));

/** `gone: true` alone would wait for the word "true" to go, and never fail. */
const goneTarget = either((input) =>
  /^(true|false)$/.test(String(input)) ? z.never('does not say what is gone. Write { gone: SOME TEXT }.') : target,
);

const expecting = either<{ target: Target; gone?: boolean }>((input) =>
  isGroup(input) && 'gone' in input && !('text' in input || 'css' in input)
    ? z.strictObject({ gone: goneTarget }).transform(({ gone }) => ({ target: gone, gone: true }))
    : targetWith({ gone: optional(flag) }).transform(({ gone, ...element }) => ({
        target: element,
        ...(gone && { gone }),
      })),
);

function waiting(input: unknown): z.ZodType<Action> {
  const briefly = expecting.transform((fields): Action => ({ kind: 'expect', ...fields, brief: true }));
  if (isGroup(input)) return 'for' in input ? z.strictObject({ for: briefly }).transform((keys) => keys.for) : briefly;
  const lasting = (field: z.ZodType<number>): z.ZodType<Action> =>
    field.transform((seconds) => ({ kind: 'wait', seconds }));
  if (/^\d:\d\d(\.\d+)?$/.test(String(input))) return lasting(time);
  const [, digits, unit] = /^\s*([+-]?[\d.,]+)\s*(\p{L}*)\s*$/u.exec(String(input ?? 0)) ?? [];
  if (digits === undefined || (unit && !timeUnits.some(([pattern]) => pattern.test(unit)))) return briefly;
  return !unit && Number(digits) >= 100 ? unclearPause : lasting(pause);
}

/** Schemas are made on first use, since making them all would slow the library's import. */
const action = <Kind extends Action['kind']>(kind: Kind, fields: () => z.ZodType<Fields<Kind>>): z.ZodType<Action> =>
  z.lazy(() => fields().transform((read) => ({ kind, ...read }) as unknown as Action));

export const actions: Record<Action['kind'], z.ZodType<Action>> = {
  goto: action('goto', () => link.transform((url) => ({ url }))),
  click: action('click', click),
  hover: action('hover', () => target.transform((element) => ({ target: element }))),
  type: action('type', () => shortOr(typedText, (words) => ({ text: words }), typing())),
  press: action('press', () =>
    list(chord, limits.steps)
      .refine((chords) => chords.length > 0, 'is empty. Name a key.')
      .transform((chords) => ({ chords })),
  ),
  select: action('select', () => shortOr(option, (words) => ({ option: words }), selecting())),
  scroll: action('scroll', () => either(scrolling)),
  drag: action('drag', dragging),
  upload: action('upload', () => shortOr(files, (names) => ({ files: names }), uploading())),
  wait: either(waiting),
  expect: action('expect', () => expecting),
  script: action('script', () => writtenPath.transform((file) => ({ file }))),
};
