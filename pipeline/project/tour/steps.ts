import * as z from 'zod';
import { choice, either, list, listOr, optional, text } from '../../../fields/index.js';
import { limits } from '../../../media/limits.js';
import { type Fault, reporting } from '../../edits/index.js';
import type { Action, TourStep } from '../../model/index.js';
import { actions, timeout } from './actions.js';
import { type Marks, markFaults, markShape } from './marks.js';
import { isGroup } from './targets.js';

type Name = Action['kind'];
const names = Object.keys(actions) as Name[];

export interface WrittenStep extends Pick<TourStep, 'timeout' | 'dialog'> {
  action: Action;
  marks: Marks;
}

const dialog = either<TourStep['dialog']>((input) =>
  isGroup(input)
    ? z.strictObject({ text }).transform((answer) => ({ accept: true, ...answer }))
    : choice(['accept', 'dismiss'], { ok: 'accept', cancel: 'dismiss' }).transform((answer) => ({
        accept: answer === 'accept',
      })),
);

const actionShape = Object.fromEntries(names.map((name) => [name, actions[name].optional()])) as Record<
  Name,
  z.ZodOptional<z.ZodType<Action>>
>;
const keys = z.strictObject({ ...actionShape, timeout: optional(timeout), dialog: optional(dialog), ...markShape });
type Keys = z.output<typeof keys>;

function* faultsOf(written: Keys, shown: boolean): Generator<Fault> {
  const [name, rival] = names.filter((each) => written[each] !== undefined);
  const action = name && written[name];
  if (!action)
    return yield [[], `does not say what to do. Add ${listOr(names)}, or remove its "-" to join the step above.`];
  if (rival) return yield [[rival], `cannot go with "${name}" in one step. Start each step with "-".`];
  yield* markFaults(written, action, shown);
}

const checking =
  (shown: boolean) =>
  (written: Keys, context: z.core.$RefinementCtx): void => {
    // An unknown key is mostly the action, misspelt, and has its own message.
    if (context.issues.length === 0) reporting((step: Keys) => faultsOf(step, shown))(written, context);
  };

/** Keys of an action, which are easily written one level too high. */
const innerKeys = 'text css nth near button double into env from to by option file files for gone'.split(' ');

function withAdvice(input: unknown, context: z.core.$RefinementCtx): unknown {
  const refuse = (message: string, ...path: string[]): number =>
    context.issues.push({ code: 'custom', input, path, message });
  if (!isGroup(input)) refuse('is no step. Write an action, a colon and a space, as in "click: Save".');
  else {
    const name = names.find((each) => each in input);
    for (const key of name ? innerKeys.filter((each) => each in input) : [])
      refuse(`belongs inside "${name}". Write ${name}: { …, ${key}: … }.`, key);
  }
  return input;
}

/** The steps that are `shown`, or those of `setup`. */
export const stepList = (shown: boolean): z.ZodType<WrittenStep[]> =>
  list(
    z.preprocess(
      withAdvice,
      keys.superRefine(checking(shown)).transform((written) => {
        const name = names.find((each) => written[each] !== undefined) as Name;
        const { [name]: action, timeout: seconds, dialog: answer, ...marks } = written;
        return { action: action as Action, timeout: seconds, dialog: answer, marks };
      }),
    ),
    limits.steps,
  );
