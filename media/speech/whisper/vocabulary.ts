import { Tokenizer } from '@huggingface/tokenizers';
import * as z from 'zod';
import { readJson } from './config.js';

/** A word as it is written, with the tokens that are spoken of it, which leaves out its punctuation. */
export interface SpeltWord {
  text: string;
  first: number;
  last: number;
}

const unspaced =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const spoken = /[\p{L}\p{N}]/u;

/** Where words start in a text: after a space, or by the dictionary in a script that has none. Lone punctuation is no word. */
function wordStarts(text: string): number[] {
  const segments = [...new Intl.Segmenter(undefined, { granularity: 'word' }).segment(text)];
  const starts: number[] = [];
  let [start, previous] = [0 as number | undefined, ''];
  for (const { segment, index } of segments) {
    if (segment.trim() === '') start = index + segment.length;
    else if (spoken.test(segment)) {
      if (start !== undefined || unspaced.test(previous + segment)) starts.push(start ?? index);
      [start, previous] = [undefined, segment];
    }
  }
  return starts;
}

export class Vocabulary {
  /** The token that ends a text. All before it are text, and all after it are instructions. */
  readonly end: number;
  private readonly tokenizer: Tokenizer;

  constructor(folder: string) {
    this.tokenizer = new Tokenizer(readJson(folder, 'tokenizer.json', z.looseObject({ model: z.looseObject({}) })), {});
    this.end = this.special('endoftext');
  }

  /** The first of these special tokens that the model has. */
  special = (...names: string[]): number => {
    const [id] = names.flatMap((name) => this.tokenizer.token_to_id(`<|${name}|>`) ?? []);
    if (id === undefined) throw new Error(`its tokenizer has no <|${names[0]}|>`);
    return id;
  };

  /** What a user's text spells as an instruction is left out. */
  encode(text: string): number[] {
    const ids: number[] = this.tokenizer.encode(text, { add_special_tokens: false }).ids;
    return ids.filter((id) => id < this.end);
  }

  decode(tokens: number[]): string {
    return tokens.length === 0 ? '' : this.tokenizer.decode(tokens, { clean_up_tokenization_spaces: false });
  }

  words(tokens: number[]): SpeltWord[] {
    // A token may hold only some of a character's bytes, so it is read together with the next.
    const owners: { first: number; last: number }[] = [];
    let [text, first] = ['', 0];
    for (const last of tokens.keys()) {
      const piece = this.decode(tokens.slice(first, last + 1));
      if (piece.endsWith('\uFFFD') && last < tokens.length - 1) continue;
      text += piece.replaceAll('\uFFFD', '');
      while (owners.length < text.length) owners.push({ first, last });
      first = last + 1;
    }
    return wordStarts(text).map((start, index, starts) => {
      const written = text.slice(start, starts[index + 1]);
      const letters = [...written.matchAll(new RegExp(spoken, 'gu'))].map((match) => owners[start + match.index]);
      return { text: written.trim(), first: letters[0]?.first ?? 0, last: letters.at(-1)?.last ?? 0 };
    });
  }
}
