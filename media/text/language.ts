/** ISO 639-2 codes, which containers store, of the languages that have a shorter tag on the web. */
const longCodes =
  'ara ben bul cat ces dan deu ell eng est fas fin fra heb hin hrv hun ind isl ita jpn kor lav lit msa nld nob nor pol por ron rus slk slv spa srp swe tam tha tur ukr urd vie zho'.split(
    ' ',
  );

/** A language's tag as the web writes it, such as `en` for `eng`, or undefined if the text names no language. */
export function languageTag(written = ''): string | undefined {
  try {
    const [tag = 'und'] = Intl.getCanonicalLocales(written.replace('_', '-'));
    const known =
      /^[a-z]{2}(-|$)/.test(tag) && new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(tag);
    return known ? tag : undefined;
  } catch {
    return undefined;
  }
}

export const containerLanguage = (tag = ''): string =>
  longCodes.find((code) => languageTag(code) === tag.split('-')[0]) ?? 'und';

/** A language's name in that language. */
export const languageName = (tag: string): string =>
  tag === 'und' ? 'Captions' : (new Intl.DisplayNames([tag, 'en'], { type: 'language' }).of(tag) ?? tag);
