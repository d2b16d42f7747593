import type * as z from 'zod';
import { colour, either, flag, optional } from '../../../fields/index.js';
import { chapterTitle, type Fault, labelSide, labelWords, zoomFactor } from '../../edits/index.js';
import type { Action } from '../../model/index.js';

// What a step may carry besides its action.

export const markShape = {
  label: optional(labelWords),
  side: optional(labelSide),
  colour: optional(colour),
  outline: optional(flag),
  spotlight: optional(flag),
  zoom: optional(either<boolean | number>((input) => (flag.safeParse(input).success ? flag : zoomFactor))),
  chapter: optional(chapterTitle),
};

export type Marks = z.output<z.ZodObject<typeof markShape>>;

/** The marks that are drawn at the step's element. */
const drawn = ['label', 'outline', 'spotlight', 'zoom'] as const;

/** What to call a step that has no element. */
function withoutElement(action: Action): string | undefined {
  if (action.kind === 'expect' && action.gone) return 'what is gone';
  if (action.kind === 'scroll' && !action.target) return 'a scroll by a distance or to an end';
  return ['goto', 'wait', 'script'].includes(action.kind) ? `"${action.kind}"` : undefined;
}

export function* markFaults(marks: Marks, action: Action, shown: boolean): Generator<Fault> {
  const lacking = withoutElement(action);
  for (const key of [...drawn, 'chapter'] as const) {
    if (!marks[key]) continue;
    if (!shown) yield [[key], 'would never show, because "setup" is not in the video. Move the step to "steps".'];
    else if (lacking && key !== 'chapter')
      yield [[key], `needs an element, and ${lacking} has none. Put it on a step such as "expect: SOME TEXT".`];
  }
  if (marks.side && !marks.label) yield [['side'], 'is only for a label. Add "label", or remove it.'];
  if (marks.colour && !marks.label && !marks.outline)
    yield [['colour'], 'is only for a label or an outline. Remove it.'];
}
