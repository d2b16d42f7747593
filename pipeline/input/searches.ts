import * as z from 'zod';
import { limits } from '../../media/limits.js';
import { text } from '../../presets/fields.js';
import { parseWith } from '../../presets/problems.js';
import type { ClipSpec, Search } from '../model/job.js';
import { box, rangeShape, redaction, timed } from './edits.js';
import { list, optional } from './fields.js';

/** No message here repeats the text, since it may be a secret. */
export const wantedText = text
  .refine(
    (each) => each.replace(/[^\p{L}\d]/gu, '').length >= 3,
    'is too short to tell from other text. Give at least three letters or digits.',
  )
  .refine((each) => each.length <= 200, 'is over 200 characters. Give a part of it.')
  .refine(
    (each) => !/[^\P{L}\p{sc=Latin}]/u.test(each),
    'has letters that the scan cannot read. It reads only the Latin alphabet, so cover this text with a box.',
  );

const searchKind = text
  .refine((each) => /^secrets?$/i.test(each), 'must be "secrets". For your own words, write "text" instead of "find".')
  .transform(() => 'secrets');

const search = timed(
  z
    .strictObject({
      find: optional(searchKind),
      text: optional(wantedText),
      within: optional(box),
      ...rangeShape,
    })
    .refine((each) => each.find === undefined || each.text === undefined, {
      path: ['text'],
      error: 'cannot go with "find". Make it an entry of its own.',
    })
    .refine(
      (each) => each.find !== undefined || each.text !== undefined,
      'says nothing to find. Write "find: secrets", or a "text" in quotes.',
    ),
);

type Entry = z.output<typeof search> | z.output<typeof redaction>;

/** Boxes and searches in one list. A union would report the faults of both. */
export const redactionsAndSearches = list(
  z.unknown().transform((input, context) => {
    if (typeof input === 'string' && /^\s*\p{L}/u.test(input)) {
      const message = 'is no box. Write X,Y,WxH in pixels, { find: secrets }, or { text: "your words" }.';
      context.issues.push({ code: 'custom', input, message });
      return z.NEVER;
    }
    const isSearch = typeof input === 'object' && input !== null && !('x' in input || 'width' in input);
    const { value, problems } = parseWith<Entry>(isSearch ? search : redaction, input);
    for (const { path, message } of problems) context.issues.push({ code: 'custom', input, path: [...path], message });
    return value ?? z.NEVER;
  }),
  limits.effects,
);

export function partedRedactions(entries: readonly Entry[] = []): Pick<ClipSpec, 'redact' | 'find'> {
  const find = entries.flatMap((entry, index): Search[] =>
    'x' in entry ? [] : [{ index, text: entry.text, within: entry.within, from: entry.from, to: entry.to }],
  );
  const redact = entries.filter((entry) => 'x' in entry);
  return { ...(redact.length > 0 && { redact }), ...(find.length > 0 && { find }) };
}
