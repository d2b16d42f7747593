import type { Range } from './timeline/time.js';

// Where a text may be broken, and how much each place would trouble a reader.

/** A spoken word as it is written, with its punctuation. Times are in seconds. */
export interface Word extends Range {
  text: string;
}

/** A word or a part of one, which no line divides. */
export interface Atom extends Word {
  /** What stands between it and the atom before. */
  space: '' | ' ';
  /** It goes on from the atom before, in a word that is too long for a line. */
  continues?: boolean;
}

export const lineWidth = 42;

const ideographic = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3001-\u303fー・\uff01-\uff65]/u;
/** These scripts put spaces between clauses, and none between words. */
const clauseSpaced = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** Chinese, Japanese and Korean characters count twice. */
export const widthOf = (text: string): number =>
  [...text].reduce((sum, letter) => sum + (ideographic.test(letter) || /\p{sc=Hangul}/u.test(letter) ? 2 : 1), 0);

export const isUnspaced = (text: string): boolean => ideographic.test(text) || clauseSpaced.test(text);

const segments = (text: string, granularity: 'word' | 'grapheme'): string[] =>
  [...new Intl.Segmenter('en', { granularity }).segment(text)].map(({ segment }) => segment);

/** The words of a script without spaces, each with its punctuation. */
function unspacedWords(text: string): string[] {
  const words: string[] = [];
  for (const part of segments(text, 'word')) {
    const last = words.at(-1) ?? '';
    const attaches = /^[^\p{L}\p{N}\p{Ps}\p{Pi}]/u.test(part) || /[\p{Ps}\p{Pi}]$/u.test(last);
    const inLatinWord = !isUnspaced(part) && !isUnspaced(last.slice(-1));
    if (last && (attaches || inLatinWord)) words[words.length - 1] += part;
    else words.push(part);
  }
  return words;
}

/** A word in parts that fit a line, divided after its slashes and hyphens where it has any. */
function fitting(word: string): string[] {
  if (widthOf(word) <= lineWidth) return [word];
  return word.split(/(?<=[/\\_.=&?-])(?=[\p{L}\p{N}])/u).flatMap((part) => {
    const share = widthOf(part) / Math.ceil(widthOf(part) / lineWidth);
    const parts = [''];
    for (const letter of segments(part, 'grapheme')) {
      const last = parts.at(-1) ?? '';
      if (last && widthOf(last + letter) > Math.ceil(share)) parts.push(letter);
      else parts[parts.length - 1] += letter;
    }
    return parts;
  });
}

/** The atoms of one word, which share its time by their lengths. */
function divide({ text, from, to }: Word): Atom[] {
  const parts = (text.match(/[^\s\p{Cc}]+/gu) ?? []).flatMap((written) =>
    (isUnspaced(written) ? unspacedWords(written) : [written]).flatMap((word, index) =>
      fitting(word).map((part, at) => ({ text: part, spaced: index + at === 0, continues: at > 0 })),
    ),
  );
  const length = parts.reduce((sum, part) => sum + part.text.length, 0);
  let done = 0;
  const time = (): number => from + (Math.max(0, to - from) * done) / length;
  return parts.map(({ spaced, ...part }) => {
    const start = time();
    done += part.text.length;
    return { ...part, from: start, to: time(), space: spaced ? ' ' : '' };
  });
}

function spaceBetween(before: Word, after: Word, mostlyIdeographic: boolean): Atom['space'] {
  if (/\s$/.test(before.text) || /^\s/.test(after.text)) return ' ';
  const sides = [[...before.text].at(-1) ?? '', [...after.text][0] ?? ''];
  if (sides.every((side) => clauseSpaced.test(side))) return after.from - before.to >= 0.25 ? ' ' : '';
  return sides.filter((side) => ideographic.test(side)).length >= (mostlyIdeographic ? 1 : 2) ? '' : ' ';
}

/** What stands before each word in running text. */
export function spacesBefore(words: readonly Word[]): Atom['space'][] {
  const mostlyIdeographic = 2 * words.filter(({ text }) => ideographic.test(text)).length >= words.length;
  return words.map((word, index) => (index > 0 ? spaceBetween(words[index - 1] as Word, word, mostlyIdeographic) : ''));
}

export function atomsOf(words: readonly Word[]): Atom[] {
  const spaces = spacesBefore(words);
  return words.flatMap((word, index) =>
    divide(word).map((atom, at) => (at === 0 ? { ...atom, space: spaces[index] ?? '' } : atom)),
  );
}

/** Words that belong with the next: articles and the like, prepositions, and those that open a clause. */
const leaningWords: Record<string, [articles: string, prepositions: string, conjunctions: string]> = {
  en: [
    "a an the my your his its our their every each any some this these those another i we i'm i'll we'll we're let's very",
    'of to in on at by for from with into onto about as over under between through without within than via beside behind above below across against among around during towards toward per',
    'and but or so because if when while which who where that unless until although whether then',
  ],
  de: [
    'der die das den dem des ein eine einen einem einer eines mein meine dein deine unser unsere',
    'in im an am auf aus bei beim mit nach von vom zu zum zur für durch über unter ohne',
    'und aber oder weil wenn dass ob als damit denn sondern',
  ],
  fr: [
    'le la les un une des du ce cette ces mon ma mes votre vos notre nos je',
    'de à au aux en dans sur sous par pour avec sans chez vers',
    'et mais ou donc car si quand que qui où lorsque puis',
  ],
  es: [
    'el la los las un una unos unas mi tu su sus',
    'de del a al en con por para sin sobre entre desde hasta',
    'y pero o porque si cuando que donde aunque',
  ],
  it: [
    'il lo la i gli le un uno una',
    'di del della a al alla da dal in nel nella con su sul per tra',
    'e ma o perché se quando che dove',
  ],
  pt: [
    'o a os as um uma meu minha seu sua',
    'de do da dos das em no na nos nas com por para sem ao',
    'e mas ou porque se quando que onde',
  ],
  nl: ['de het een mijn onze', 'van in op aan met voor naar bij uit over te', 'en maar of omdat als dat want'],
};

const abbreviation = /^(mrs?|ms|dr|prof|st|vs|e\.g|i\.e|z\.b)\.$/i;

export const endsSentence = (text: string): boolean =>
  /[\p{Sentence_Terminal}…]["'\p{Pe}\p{Pf}]*$/u.test(text) && !abbreviation.test(text);

/** Gives the cost of a break between two atoms, from 0 at the end of a sentence to 40 after an article. */
export function breakCosts(language = 'en'): (before: Atom, after: Atom) => number {
  const lists = leaningWords[language.toLowerCase().split('-')[0] ?? ''] ?? [];
  const [articles, prepositions, conjunctions] = lists.map((list: string) => new Set(list.split(' ')));
  const bare = ({ text }: Atom): string => text.toLowerCase().replace('’', "'");
  const isName = ({ text }: Atom): boolean => /^[\p{Lu}\d]/u.test(text);
  return (before, after) => {
    if (after.continues) return 25;
    if (/^[\p{Pe}\p{Pf}\p{Terminal_Punctuation}%]+$/u.test(after.text)) return 60;
    if (endsSentence(before.text)) return 0;
    if (articles?.has(bare(before)) || abbreviation.test(before.text) || /[\p{Ps}\p{Pi}]$/u.test(before.text))
      return 40;
    if (/[\p{Terminal_Punctuation}–—]["'\p{Pe}\p{Pf}]*$/u.test(before.text)) return 3;
    if (prepositions?.has(bare(before))) return 32;
    if (conjunctions?.has(bare(before))) return 24;
    if (after.space && clauseSpaced.test(before.text)) return 3;
    // Japanese particles and endings follow their word.
    if (/^\p{sc=Hiragana}/u.test(after.text)) return 30;
    if (conjunctions?.has(bare(after)) || /[はがをにでとてもへ]$/.test(before.text)) return 7;
    if (prepositions?.has(bare(after))) return bare(after) === 'of' ? 14 : 10;
    if (articles?.has(bare(after))) return 12;
    return isName(before) && isName(after) ? 22 : 16;
  };
}
