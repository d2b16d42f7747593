import * as z from 'zod';
import {
  choice,
  colour,
  either,
  flag,
  list,
  listOr,
  optional,
  quote,
  text,
  writtenPath,
} from '../../../fields/index.js';
import type { Box } from '../../../media/geometry.js';
import { limits } from '../../../media/limits.js';
import type { Range } from '../../model/index.js';
import { anchorFaults, anchorShape } from '../anchor.js';
import { rangeShape, timed, timedBox } from '../fields.js';
import { type Fault, reporting } from '../kind.js';

export const calloutKinds = ['label', 'outline', 'spotlight', 'blur', 'image'] as const;
export const sides = ['below', 'above', 'right', 'left'] as const;
export type Side = (typeof sides)[number];

const longestLabel = 300;

export const labelSide = choice(sides, { top: 'above', bottom: 'below' });

export const labelWords = z
  .preprocess((input) => (typeof input === 'number' ? String(input) : input), text)
  .transform((each) => each.normalize().trim())
  .refine((each) => /[\p{L}\p{N}\p{P}\p{S}]/u.test(each), 'is empty. Give it some words.')
  .refine((each) => each.length <= longestLabel, `is over ${longestLabel} characters. Shorten it, or use a card.`);

const isOn = flag.refine((on) => on, 'cannot be false. Give it a box or true, or remove this callout.');
const boxOrOn = either<boolean | (Box & Range)>((input) => (flag.safeParse(input).success ? isOn : timedBox({})));

const keys = z.strictObject({
  label: optional(labelWords),
  outline: optional(boxOrOn),
  spotlight: optional(boxOrOn),
  blur: optional(boxOrOn),
  image: optional(writtenPath),
  box: optional(timedBox({})),
  ...anchorShape,
  ...rangeShape,
  side: optional(labelSide),
  colour: optional(colour),
});
type Keys = z.output<typeof keys>;

/** The keys that hold a box, with their boxes. */
const boxesOf = (written: Keys): [string, Box & Range][] =>
  (['outline', 'spotlight', 'blur', 'box'] as const).flatMap((key) => {
    const value = written[key];
    return typeof value === 'object' ? [[key, value]] : [];
  });

function* faultsOf(written: Keys): Generator<Fault> {
  const [kind, rival] = calloutKinds.filter((each) => written[each] !== undefined);
  if (!kind) return yield [[], `does not say what to draw. Add ${listOr(calloutKinds)}.`];
  if (rival) return yield [[rival], `cannot go with "${kind}". Make it a callout of its own.`];
  const [[key, box] = [], [another] = []] = boxesOf(written);
  if (another || (box && written.on !== undefined))
    yield [[another ?? 'on'], `cannot go with the box in "${key}". Keep one of them.`];
  if (!box && written.on === undefined)
    yield [[], 'has no place. Add a "box" such as "40,300,420x24", or "on" with words that are on screen.'];
  yield* anchorFaults(written);
  if (box && (box.from > 0 || Number.isFinite(box.to)))
    for (const time of ['from', 'to'] as const)
      if (written[time] !== undefined) yield [[time], `cannot go with the times in "${key}". Keep one of them.`];
  if (written.side && kind !== 'label') yield [['side'], 'is only for a label. Remove it.'];
  if (written.colour && kind !== 'label' && kind !== 'outline')
    yield [['colour'], 'is only for a label or an outline. Remove it.'];
}

/** Reads text such as `label Save here 840,60,120x32@5-8`, as a flag gives it, as the keys that it stands for. */
function keysOfText(input: unknown, context: z.core.$RefinementCtx): unknown {
  if (typeof input !== 'string') return input;
  const [, kind = '', value, box] = /^\s*([a-z]+):?\s+(?:(.*\S)\s+)?(\d+,\S+)\s*$/s.exec(input) ?? [];
  const needsValue = kind === 'label' || kind === 'image';
  if (calloutKinds.some((each) => each === kind) && needsValue === (value !== undefined))
    return { [kind]: value ?? true, box };
  context.issues.push({
    code: 'custom',
    input,
    message: `cannot be ${quote(input)}. Write its kind and its box, as in "outline 40,300,420x24@20-24" or "label Save here 840,60,120x32@5-8".`,
  });
  return z.NEVER;
}

const callout = keys.superRefine(reporting(faultsOf)).transform((written) => {
  const { label, image, on, within, nth, side, colour: own } = written;
  const [[boxKey, found] = []] = boxesOf(written);
  const box = found && { x: found.x, y: found.y, width: found.width, height: found.height };
  const draws = calloutKinds.find((each) => written[each] !== undefined) ?? 'outline';
  const [from, to] = [written.from ?? found?.from, written.to ?? found?.to];
  return { draws, value: label ?? image ?? '', box, boxKey, on, within, nth, side, colour: own, from, to };
});

export const calloutList = list(z.preprocess(keysOfText, timed(callout)), limits.callouts);
