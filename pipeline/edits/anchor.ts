import * as z from 'zod';
import { optional, text } from '../../fields/index.js';
import type { Box } from '../../media/geometry.js';
import type { Clip, ClipSpec, Edit, Range } from '../model/index.js';
import { canRead } from './checks.js';
import { box } from './fields.js';
import type { Fault } from './kind.js';

// `on: TEXT`, which ties an edit to words on screen. Analysis finds them, for any kind of edit.

export interface Anchored {
  on?: string;
  /** Only matches in this box. */
  within?: Box;
  /** Which of several matches, counted from 1 in reading order. */
  nth?: number;
  /** The box of the words' ink, in order of time, with gaps where they do not show. */
  places?: (Box & Range)[];
}

const words = text
  .refine((each) => /[\p{L}\d]/u.test(each), 'has no letter or digit to look for. Give words on screen, or use a box.')
  .refine((each) => each.length <= 200, 'is over 200 characters. Give a part of it.');

const ordinalAdvice = 'must be a whole number from 1, such as 2 for the second match.';

export const ordinal = z.coerce.number<string | number>(ordinalAdvice).int(ordinalAdvice).min(1, ordinalAdvice);

export const anchorShape = {
  // YAML reads "on: 404" as a number.
  on: optional(z.preprocess((input) => (typeof input === 'number' ? String(input) : input), words)),
  within: optional(box),
  nth: optional(ordinal),
};

export function* anchorFaults(written: Anchored): Generator<Fault> {
  for (const key of ['within', 'nth'] as const)
    if (written.on === undefined && written[key] !== undefined)
      yield [[key], 'chooses among the matches of "on", which is missing. Add "on", or remove it.'];
}

export function placesOf({ places }: Anchored): (Box & Range)[] {
  if (!places) throw new Error('The words of an "on" were not looked for, so their place is unknown.');
  return places;
}

export type AnchoredEdit = Edit & Anchored & Range & { on: string };

export const anchoredEdits = ({ edits }: ClipSpec): AnchoredEdit[] =>
  edits.filter((edit): edit is AnchoredEdit => 'on' in edit && edit.on !== undefined);

/** The words that would have to be read in an alphabet that OCR does not know. */
export function* unreadableWords({ spec, source }: Clip): Generator<Fault> {
  for (const { on, path = [] } of anchoredEdits(spec))
    if (!canRead(source, on))
      yield [
        [...path, 'on'],
        'has letters that cannot be read from the screen. Only the Latin alphabet can, so use a box.',
      ];
}
