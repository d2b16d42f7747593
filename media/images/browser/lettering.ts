import type { Size } from '../../geometry.js';
import { escapeText, typeset } from '../text.js';

export interface Font {
  size: number;
  colour: string;
  weight?: 'SemiBold';
}

/** Drawn text, in device pixels. */
export interface Lettering extends Size {
  input: Buffer;
}

/** More characters than these fit nowhere, and Pango's image of them could pass its largest size. */
const [mostInLine, mostInParagraph] = [240, 1500];
const unwrapped = 32000;

const graphemes = (text: string): string[] => Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);

/** Text is cropped to its ink. An unseen bar with no advance gives any text the same height, and so the same baseline. */
const strut = (size: number): string =>
  `<span alpha="1" size="${Math.round(1024 * size)}" letter_spacing="${Math.round(-330 * size)}">|</span>`;

async function draw(markup: string, font: Font, scale: number, width: number): Promise<Lettering> {
  const style = { size: font.size * scale, width, align: 'left', weight: font.weight ?? 'Regular' } as const;
  const { data, info } = await typeset(`<span foreground="${font.colour}">${markup}</span>`, style)
    .png({ compressionLevel: 0 })
    .toBuffer({ resolveWithObject: true });
  return { input: data, width: info.width, height: info.height };
}

/** Draws as much of a text as `fits`, with an ellipsis in place of the rest. */
async function elide(
  text: string,
  most: number,
  keep: 'start' | 'end',
  attempt: (text: string) => Promise<Lettering>,
  fits: (drawn: Lettering) => boolean,
): Promise<Lettering> {
  const parts = graphemes(keep === 'start' ? text.slice(0, 8 * most) : text.slice(-8 * most));
  const shortened = (count: number): string =>
    keep === 'start'
      ? `${parts.slice(0, count).join('').trimEnd()}…`
      : `…${parts.slice(parts.length - count).join('')}`;
  const whole = parts.length <= most && text.length <= 8 * most ? await attempt(text) : undefined;
  if (whole && fits(whole)) return whole;
  let [best, low, high] = [await attempt('…'), 0, Math.min(parts.length, most)];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const tried = await attempt(shortened(middle));
    if (fits(tried)) [best, low] = [tried, middle];
    else high = middle;
  }
  return best;
}

/** One line, no wider than `width`. */
export function drawLine(
  text: string,
  font: Font,
  scale: number,
  width: number,
  keep: 'start' | 'end' = 'start',
): Promise<Lettering> {
  const bar = strut(1.15 * font.size * scale);
  const attempt = (part: string): Promise<Lettering> => draw(bar + escapeText(part) + bar, font, scale, unwrapped);
  // A line may be twice its size in height, which only stacked accents pass.
  const fits = (drawn: Size): boolean => drawn.width <= width * scale && drawn.height <= 2 * font.size * scale;
  return elide(text.replace(/\s/g, ' '), mostInLine, keep, attempt, fits);
}

/** Wrapped text, no larger than `room`. */
export function drawParagraph(text: string, font: Font, scale: number, room: Size): Promise<Lettering> {
  const bar = strut(font.size * scale);
  const attempt = (part: string): Promise<Lettering> =>
    draw(`<span line_height="1.15">${escapeText(part)}${bar}</span>`, font, scale, Math.floor(room.width * scale));
  // Hundreds of short lines could pass the largest image too.
  const lines = text.trim().split(/\r\n|[\n\r\u2028\u2029]/);
  const kept = lines.length > 60 ? `${lines.slice(0, 60).join('\n')}…` : lines.join('\n');
  return elide(kept, mostInParagraph, 'start', attempt, ({ height }) => height <= room.height * scale);
}
