import { isUnspaced, type Range } from '../../model/index.js';

// Finds a written text in what was said, where case, accents, punctuation and spacing may all differ.

/** How signs and digits are read aloud. */
const spokenAs: Record<string, string> = {
  ...Object.fromEntries('zero one two three four five six seven eight nine'.split(' ').entries()),
  '.': 'dot|point',
  '@': 'at',
  '-': 'dash|hyphen|minus',
  _: 'underscore',
  '/': 'slash',
  ':': 'colon',
  '&': 'and',
  '+': 'plus',
};

const isLetter = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character);

const plain = (character: string): string =>
  character
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

function patternFor(wanted: string): RegExp | undefined {
  const core = wanted.replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}]+$/gu, '');
  const parts = [...core].map((character) => {
    const [letters, spoken] = [plain(character), spokenAs[character]];
    if (letters) return spoken ? `(?:${letters}|${spoken})` : letters;
    return spoken ? `(?:${spoken})?` : '';
  });
  return core ? new RegExp(parts.join(''), 'g') : undefined;
}

/** Whether a word starts or ends at this place. A capital or a digit starts one, as in AcmeCorp2. */
function isEdge(text: string, at: number): boolean {
  const [before = '', after = ''] = [text[at - 1], text[at]];
  const pair = before + after;
  if (!isLetter(before) || !isLetter(after) || isUnspaced(pair) || /\p{sc=Hangul}/u.test(pair)) return true;
  return /\p{Ll}\p{Lu}|\d\D|\D\d/u.test(pair);
}

/** The characters of `text` that say any of these texts. A short one must be whole words, so that "Ann" is not found in "planning". */
export function spokenMatches(text: string, wantedTexts: readonly string[]): Range[] {
  if (wantedTexts.length === 0) return [];
  let letters = '';
  const places: Range[] = [];
  for (const { 0: written, index } of text.matchAll(/[\p{L}\p{N}]\p{M}*/gu)) {
    letters += plain(written);
    while (places.length < letters.length) places.push({ from: index, to: index + written.length });
  }
  const found: Range[] = [];
  for (const pattern of wantedTexts.flatMap((wanted) => patternFor(wanted) ?? [])) {
    for (let match = pattern.exec(letters); match; match = pattern.exec(letters)) {
      const [from, to] = [places[match.index]?.from ?? 0, places[pattern.lastIndex - 1]?.to ?? 0];
      const plural = text[to] === 's' && match[0].length > 3 && isEdge(text, to + 1);
      const inOneWord = match[0].length >= 6 && !/\s/.test(text.slice(from, to));
      if (inOneWord || (isEdge(text, from) && (isEdge(text, to) || plural))) found.push({ from, to });
      pattern.lastIndex = match.index + 1;
    }
  }
  return found;
}
