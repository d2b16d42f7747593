import type { VoiceConfig } from './config.js';

/** Gives eSpeak's IPA for a text, with " | " between its clauses and "_" between phonemes. */
export type Transcriber = (text: string) => string;

/** The marks that end a clause, by the one that voices were trained with. eSpeak's own output has none. */
const marks: Record<string, string> = { '.': '.。।۔', ',': ',，、،', '?': '?？؟', '!': '!！', ':': ':：', ';': ';；؛' };
const plainMark = (mark: string): string => Object.keys(marks).find((key) => marks[key]?.includes(mark)) ?? '';

/** A full stop inside a sentence belongs to an abbreviation or a number, which eSpeak must see whole. */
const clausePattern =
  /(.+?)(?:([,:;?!،؟؛।۔])[?!]*["'”’»)\]]*(?: +|$)|([，、：；。？！])[」』”）]*|(\.)["'”’»)\]]*$|$)/gsu;

/** An ellipsis or a dash is a pause. */
const withPauses = (text: string): string =>
  text
    .replace(/ ?(?:\.{2,}|…+)(?=\W*$)/, '.')
    .replace(/ ?(?:\.{2,}|…+) ?/g, ', ')
    .replace(/ ?— ?| (?:–|--?) /g, '; ');

function clausesAsIpa(sentence: string, transcribe: Transcriber): string {
  const clauses = [...withPauses(sentence).matchAll(clausePattern)].map(([, words = '', ...ends]) => {
    const mark = plainMark(ends.find(Boolean) ?? '.');
    // Brackets name the language of a foreign word.
    const ipa = transcribe(words + mark).replace(/\([^)]*\)|[_|]/g, '');
    return ipa.trim() && ipa.trim().replace(/ +/g, ' ') + mark;
  });
  return clauses.filter(Boolean).join(' ');
}

/** A sentence as a voice's phonemes: single code points, apart from any diphthongs that its config lists. */
export function phonemesOf(sentence: string, config: VoiceConfig, transcribe: Transcriber | undefined): string[] {
  const letters = config.phoneme_id_map;
  // A voice that reads letters may know only small ones.
  const known = (letter: string): string => (letter in letters ? letter : letter.toLowerCase());
  const symbols = transcribe
    ? clausesAsIpa(sentence, transcribe).normalize('NFD')
    : sentence.normalize('NFD').replace(/./gu, known);
  const clusters = (config.vowel_clusters ?? []).map((parts) => parts.join('')).sort((a, b) => b.length - a.length);
  const phonemes: string[] = [];
  for (let at = 0; at < symbols.length; ) {
    const phoneme =
      clusters.find((each) => each && symbols.startsWith(each, at)) ??
      String.fromCodePoint(symbols.codePointAt(at) as number);
    phonemes.push(...(config.phoneme_map?.[phoneme] ?? [phoneme]));
    at += phoneme.length;
  }
  return phonemes.filter((phoneme) => Object.hasOwn(letters, phoneme));
}

/** The model's input: a start, the phonemes and an end, with padding between every two. */
export function phonemeIds(phonemes: readonly string[], { phoneme_id_map: ids }: VoiceConfig): number[] {
  return [...['^', ...phonemes].flatMap((phoneme) => [phoneme, '_']), '$'].flatMap((symbol) => ids[symbol] ?? []);
}
