import { expect, test } from 'vitest';
import { maskCues, maskWords } from '../../../pipeline/analysis/speech/mask.js';

const wordsOf = (text) => text.split(' ').map((word, from) => ({ text: word, from, to: from + 1 }));
const masked = (text, ...wanted) =>
  maskWords(wordsOf(text), wanted)
    .map((word) => word.text)
    .join(' ');

test.each([
  ['Acme Corp', 'It is ACME, corp. again', 'It is [redacted]. again'],
  ['Acme Corp', "It is AcmeCorp's plan", "It is [redacted]'s plan"],
  ['AcmeCorp', 'Ask Ac-me Corp now', 'Ask [redacted] now'],
  ['José', 'Ask Jose or josé', 'Ask [redacted] or [redacted]'],
  ['jane@db1.acme.test', 'Mail Jane at DB one dot Acme.test today', 'Mail [redacted] today'],
  ['Ann', 'Ann is planning an name', '[redacted] is planning an name'],
  ['redacted', 'It was [redacted] before', 'It was [redacted] before'],
  ['山田太郎', 'これは 山田 太郎 です', 'これは [redacted] です'],
  ['***', 'Nothing to find', 'Nothing to find'],
])('the text %s is masked however it was heard', (wanted, heard, result) => {
  expect(masked(heard, wanted)).toBe(result);
});

test('the rules for secrets apply, and leave talk about secrets alone', () => {
  const token = `ghp_${'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7cF0hJ3kL6'}`;
  expect(masked(`Paste ${token} and then password: Tr0ub4dor here`)).toBe(
    'Paste [redacted] and then password: [redacted] here',
  );
  const talk = 'Enter your password, then copy the secret token. The API key is on this page.';
  expect(masked(talk)).toBe(talk);
});

test('one mask takes the time of all its words', () => {
  expect(maskWords(wordsOf('at Acme Corp today'), ['acme corp'])[1]).toEqual({ text: '[redacted]', from: 1, to: 3 });
});

test('a match is masked across lines and cues, in markup too', () => {
  const cues = ['We & Acme', 'Big\nCorp agree', 'Done'].map((text, from) => ({ text, markup: `<i>${text}</i>`, from }));
  expect(maskCues(cues, ['acme big corp']).map(({ markup }) => markup)).toEqual([
    'We &amp; [redacted]',
    '[redacted] agree',
    '<i>Done</i>',
  ]);
});
