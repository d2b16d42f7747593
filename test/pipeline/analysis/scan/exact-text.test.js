import { expect, test } from 'vitest';
import { wordSearch } from '../../../../pipeline/analysis/scan/anchors/exact-text.js';

test.each([
  ['Save', 'Saved Unsaved save_all', []],
  ['Save', 'Save, or SAVE', ['exact Save', 'lenient SAVE']],
  ['Item 13', 'Item 18 Item 130 Item 13.5 ltem l3', ['exact ltem l3']],
  ['OK', 'BOOK 0K', ['exact 0K']],
  ['Sign in', 'Signin', ['lenient Signin']],
  ['Menü', 'Menii', ['lenient Menii']],
  ['a[0] (x^y) $1.*\\', 'a[0] (x^y) $1.*\\', ['exact a[0] (x^y) $1.*\\']],
  ['--dry-run', 'use --dry-run', ['exact --dry-run']],
])('%s in "%s"', (words, text, wanted) => {
  expect(wordSearch(words)(text).map(({ kind, from, to }) => `${kind} ${text.slice(from, to)}`)).toEqual(wanted);
});
