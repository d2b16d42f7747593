import { escapeText, typeset } from './text.js';

const style = { size: 32, width: 1000, align: 'left' } as const;

/** The pixels of one character, or nothing where it leaves no ink. */
const render = (markup: string): Promise<{ data: Buffer; info: { width: number; height: number } } | undefined> =>
  typeset(markup, style)
    .raw()
    .toBuffer({ resolveWithObject: true })
    .catch(() => undefined);

/** Pango does not say what it lacks. It draws a box with the code point, which has the outline of that for an unassigned one. */
async function isMissing(character: string): Promise<boolean> {
  const text = escapeText(character);
  const unassigned = character.length > 1 ? '\u{4fff0}' : '\u0378';
  const [own, bundled, box] = await Promise.all(
    [text, `<span fallback="false">${text}</span>`, unassigned].map(render),
  );
  if (!own || !bundled || !box || !own.data.equals(bundled.data)) return false;
  const topRow = 4 * box.info.width;
  return own.data.length === box.data.length && own.data.compare(box.data, 0, topRow, 0, topRow) === 0;
}

const known = new Map<string, Promise<boolean>>();

/** The characters of a text that neither the bundled font nor any on this machine has. */
export async function missingGlyphs(text: string): Promise<string[]> {
  const missing: string[] = [];
  for (const character of new Set(text.match(/[^\p{ASCII}\p{Z}\p{Cc}\p{Default_Ignorable_Code_Point}]/gu))) {
    if (!known.has(character)) known.set(character, isMissing(character));
    if (await known.get(character)) missing.push(character);
  }
  return missing;
}
