// Compares words as a reader does.

/** Stands between two text nodes, where there may or may not be a space on the screen. */
export const seam = '\u001f';

const unseen = `${seam}\\u00ad\\u200b-\\u200f\\u202a-\\u202e\\u2060-\\u2069\\ufe0f`;
const unseenCharacters = new RegExp(`[${unseen}\\p{Co}]`, 'gu');
const lookalikes = ["'‘’‚ʼ`´", '"“”„«»', '-‐‑‒–—−'];
const unspaced = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]/u;

export const tidy = (text: string): string => text.replace(unseenCharacters, '').replace(/\s+/g, ' ').trim();
export const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

/** Without the mark of a required field, or a label's colon. */
const bare = (text: string): string => tidy(text).replace(/(?<=[^\s*:])[\s*:：]+$/, '');

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

function patternFor(character: string): string {
  if (character === ' ') return `[\\s${seam}][\\s${unseen}\\p{Co}]*?`;
  if (character === '…') return '(?:…|\\.\\.\\.)';
  if (character === 'ß') return '(?:ß|ss)';
  const alike = lookalikes.find((group) => group.includes(character));
  return alike ? `[${alike}]` : `(?:${literal(character)}|${literal(character.normalize('NFD'))})`;
}

/** Whether a word or a number goes on from `before` into `after`. */
export function runsOn(before: string, after: string): boolean {
  const [left, right] = [before.replace(unseenCharacters, ''), after.replace(unseenCharacters, '')];
  if (unspaced.test(left.slice(-1)) || unspaced.test(right.slice(0, 1))) return false;
  return /[\p{L}\p{N}\p{M}_]\0[\p{L}\p{N}\p{M}_]|\d[.,]\0\d|\d\0[.,]\d|\p{L}\0['’]t\b|\p{L}['’]\0t\b/u.test(
    `${left}\0${right}`,
  );
}

/** How much of a name the wanted words are: none of it, some of its words, or all of them. */
export type Agreement = 'none' | 'partial' | 'whole';

export class Wanted {
  readonly text: string;
  private readonly pattern: RegExp;

  constructor(text: string) {
    this.text = bare(text.normalize('NFC')) || text;
    const characters = [...this.text.replaceAll('...', '…')];
    this.pattern = new RegExp(characters.map(patternFor).join(`[${unseen}]*?`) || '(?!)', 'giu');
  }

  /** Every stretch of the text that has these letters, even within a word. */
  stretchesIn(text: string): { from: number; to: number }[] {
    const found = [];
    this.pattern.lastIndex = 0;
    for (let match = this.pattern.exec(text); match; match = this.pattern.exec(text)) {
      found.push({ from: match.index, to: match.index + match[0].length });
      this.pattern.lastIndex = match.index + ((match[0].codePointAt(0) ?? 0) > 0xffff ? 2 : 1);
    }
    return found;
  }

  /** Icons and punctuation around the words do not count against a whole match. */
  agreement(name: string): Agreement {
    const rests = this.stretchesIn(name)
      .map(({ from, to }) => [name.slice(0, from), name.slice(from, to), name.slice(to)] as const)
      .filter(([before, words, after]) => !runsOn(before.slice(-4), words) && !runsOn(words, after.slice(0, 4)))
      .map(([before, , after]) => before + after);
    if (rests.length === 0) return 'none';
    return rests.some((rest) => !hasWords(rest)) ? 'whole' : 'partial';
  }

  /** 2 if the name is just these words, 1 if it differs in case alone, and otherwise 0. */
  fit(name: string): number {
    const words = bare(name);
    if (words === this.text) return 2;
    return this.stretchesIn(words).some(({ from, to }) => to - from === words.length) ? 1 : 0;
  }
}
