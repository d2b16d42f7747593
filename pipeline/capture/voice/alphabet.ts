/** Writing systems that are made of other scripts than the one of their own name. */
const mixed: Record<string, string[]> = {
  Hans: ['Han'],
  Hant: ['Han'],
  Jpan: ['Han', 'Hiragana', 'Katakana'],
  Kore: ['Han', 'Hangul'],
};

/** Whether most of a text is in an alphabet that a language does not use. eSpeak would only name each of its letters. */
export function isForeign(text: string, language: string | undefined): boolean {
  const script = language && new Intl.Locale(language).maximize().script;
  if (!script) return false;
  const known = ['Latin', ...(mixed[script] ?? [script])].map((name) => `\\p{sc=${name}}`).join('');
  const letters = text.match(/\p{L}/gu) ?? [];
  return letters.join('').replace(new RegExp(`[${known}]`, 'gu'), '').length > letters.length / 2;
}
