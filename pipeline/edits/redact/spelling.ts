import * as z from 'zod';
import { either, list, optional, text } from '../../../fields/index.js';
import type { Box } from '../../../media/geometry.js';
import { limits } from '../../../media/limits.js';
import type { Range } from '../../model/index.js';
import { box, rangeShape, timed, timedBox } from '../fields.js';

/** No message here repeats the text, since it may be a secret. */
export const wantedText = text
  .refine(
    (each) => each.replace(/[^\p{L}\d]/gu, '').length >= 3,
    'is too short to tell from other text. Give at least three letters or digits.',
  )
  .refine((each) => each.length <= 200, 'is over 200 characters. Give a part of it.');

export const unreadableText =
  'has letters that the scan cannot read. It reads only the Latin alphabet, so cover this text with a box.';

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

const elements = timed(
  z.strictObject({
    css: z
      .string('is no selector. Put it in quotes if it starts with # or [.')
      .trim()
      .min(1, 'is empty. Give a CSS selector.')
      .pipe(text),
    ...rangeShape,
  }),
);

const notABox = z.never('is no box. Write X,Y,WxH in pixels, "secrets", or { text: "your words" }.');

/** Boxes, searches and a page's elements in one list. */
export const redactionsAndSearches = list(
  either<(Box & Range) | z.output<typeof search | typeof elements>>((input) => {
    if (typeof input === 'string' && /^\s*\p{L}/u.test(input))
      return searchKind.safeParse(input).success ? z.preprocess((find) => ({ find }), search) : notABox;
    if (typeof input !== 'object' || input === null || 'x' in input || 'width' in input) return timedBox({});
    return 'css' in input ? elements : search;
  }),
  limits.effects,
);
