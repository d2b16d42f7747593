import type * as z from 'zod';
import { colour, either, flag, optional } from '../../../fields/index.js';
import { oneLine } from '../../../media/text/one-line.js';
import {
  chapterTitle,
  type EditFiles,
  type Fault,
  labelSide,
  labelWords,
  spokenText,
  zoomFactor,
} from '../../edits/index.js';
import type { Action, Edit } from '../../model/index.js';

// What a step may carry besides its action.

export const markShape = {
  label: optional(labelWords),
  side: optional(labelSide),
  colour: optional(colour),
  outline: optional(flag),
  spotlight: optional(flag),
  zoom: optional(either<boolean | number>((input) => (flag.safeParse(input).success ? flag : zoomFactor))),
  chapter: optional(chapterTitle),
  say: optional(spokenText),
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
  if (marks.say && !shown)
    yield [['say'], 'would never be heard, because "setup" is not in the video. Move it to a step of "steps".'];
  if (marks.side && !marks.label) yield [['side'], 'is only for a label. Add "label", or remove it.'];
  if (marks.colour && !marks.label && !marks.outline)
    yield [['colour'], 'is only for a label or an outline. Remove it.'];
}

/** Seconds to notice a mark, and characters that are read in a second. */
const [glance, readingSpeed] = [1.5, 15];

/** The least time for which a step's marks must show. It grows by whole seconds, so that most rewordings keep their take. */
export function lingerOf(marks: Marks): number | undefined {
  if (!drawn.some((key) => marks[key])) return undefined;
  // A Chinese, Japanese or Korean character says about as much as three letters.
  const length = [...(marks.label ?? '').replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu, '...')]
    .length;
  const reading = Math.max(0, Math.ceil(length / readingSpeed - 0.5));
  return glance + reading + (marks.zoom ? 0.5 : 0);
}

/** The edits that the steps' marks stand for. Their times and places come with the take. */
export async function markEdits(steps: readonly { marks: Marks }[], { setText }: EditFiles): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const [step, { marks }] of steps.entries()) {
    const on = (key: keyof Marks) => ({ step, path: ['steps', step, key], from: 0, to: 0 });
    const { label, side, colour: own, zoom, chapter, say } = marks;
    for (const draws of ['spotlight', 'outline'] as const)
      if (marks[draws]) edits.push({ kind: 'callouts', draws, colour: own, ...on(draws) });
    if (label)
      edits.push({ kind: 'callouts', draws: 'label', text: await setText(label), side, colour: own, ...on('label') });
    if (zoom) edits.push({ kind: 'zoom', scale: zoom === true ? undefined : zoom, ...on('zoom') });
    if (chapter) edits.push({ kind: 'chapters', starts: [{ from: 0, title: oneLine(chapter) }], ...on('chapter') });
    if (say) edits.push({ kind: 'say', text: say, ...on('say') });
  }
  return edits;
}
