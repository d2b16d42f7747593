import { analyse } from 'chardet';
import iconv from 'iconv-lite';

// A file in a legacy code page does not say which. chardet's guess is taken only where no other reading comes close.

export interface CodePage {
  /** Absent if it cannot be told. */
  name?: string;
  /** Another code page would give plausible words too, though less likely ones. */
  rival?: string;
  /** What to suggest, the likeliest first. */
  candidates: string[];
}

/** The letters beyond ASCII of each language, by the code page that Windows uses for it. */
const alphabets: Record<string, string[]> = {
  'windows-1252': [
    'àâæçéèêëîïôœùûüÿ',
    'äöüßé',
    'áéíñóúüºª',
    'áâãàçéêíóôõúüºª',
    'àçèéìíïòóùúü',
    'åäöé',
    'æøåé',
    'áðéíóúýþæö',
  ],
  'windows-1250': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž'],
  'windows-1254': ['çğıöşüâi̇'],
  'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž'],
};

/** Code pages that differ in only a few letters, so that statistics cannot tell them apart. */
const families = [
  ['windows-1250', 'iso-8859-2'],
  ['windows-1253', 'iso-8859-7'],
  ['windows-1254', 'iso-8859-9'],
  ['windows-1255', 'iso-8859-8'],
];

/** A wrong code page gives undefined bytes, symbols inside words, or UTF-8 read byte by byte. */
const garbled = (text: string): boolean =>
  /[\uFFFD\x80-\x9f]|\p{L}[¹³¼½¾¿¡±¶¦¨¯¸¤¥£¢¬÷×ˇ˛˘˙˝‚†‡‰]\p{L}|\p{Ll}[¹³¿ˇ˛]\p{Ll}|Ã[\xa0-\xbf]|â€/u.test(text);

/** In Latin scripts, accented letters do not come in long runs or make up whole words. */
const isLatin = (text: string): boolean =>
  !garbled(text) && !/[\xa1-\xff]{4}|(?<![a-z])[\xc0-\xff]{2,}(?![a-z\xc0-\xff])|[‚ƒ].[‚ƒ]/i.test(text);

function fitsOneLanguage(text: string, page: string): boolean {
  const letters = [...new Set(text.toLowerCase().match(/[^\P{L}a-z]/gu))];
  return (
    !garbled(text) && (alphabets[page] ?? []).some((alphabet) => letters.every((letter) => alphabet.includes(letter)))
  );
}

export function detectCodePage(bytes: Buffer): CodePage {
  // Lines of digits, such as a caption's times, would only dilute the statistics.
  const words = Buffer.from(
    bytes
      .toString('latin1')
      .replace(/^[\d\s:.,>-]*$/gm, '')
      .slice(0, 100_000),
    'latin1',
  );
  const read = (page: string): string => iconv.decode(bytes, page);
  const western = read('windows-1252');
  const guesses = analyse(words)
    .map(({ name, confidence }) => ({ name: name.toLowerCase().replace(/^iso-8859-1$/, 'windows-1252'), confidence }))
    .filter(({ name }) => iconv.encodingExists(name) && !/^(utf|ascii)/.test(name))
    .flatMap(({ name, confidence }) =>
      (families.find((family) => family.includes(name)) ?? [name]).map((page) => ({
        name: page,
        confidence,
        text: read(page),
      })),
    )
    .filter(({ text }) => !garbled(text));
  const rivals = Object.keys(alphabets).filter((page) => read(page) !== western && fitsOneLanguage(read(page), page));
  const [best] = guesses;
  const runnerUp = guesses.find(({ text }) => text !== best?.text)?.confidence ?? 0;
  const candidates = [...new Set([...rivals, ...guesses.map(({ name }) => name)])].slice(0, 3);
  const evidence = bytes.filter((byte) => byte > 0x7f).length;
  if (
    best &&
    best.text !== western &&
    evidence >= 12 &&
    best.confidence >= 25 &&
    best.confidence >= 1.5 * runnerUp &&
    best.confidence - runnerUp >= 15
  )
    return { name: best.name, candidates };
  if (!isLatin(western)) return { candidates };
  if (rivals.length === 0) return { name: 'windows-1252', candidates };
  const confidenceIn = (text: string): number => guesses.find((guess) => guess.text === text)?.confidence ?? 0;
  const favoured =
    fitsOneLanguage(western, 'windows-1252') &&
    rivals.every((page) => confidenceIn(read(page)) <= confidenceIn(western));
  return favoured
    ? { name: 'windows-1252', rival: rivals[0], candidates }
    : { candidates: [...new Set([...rivals, 'windows-1252'])] };
}
