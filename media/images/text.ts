import escapeHtml from 'escape-html';
import sharp, { type Sharp } from 'sharp';
import { vendoredFile } from '../files/index.js';

export interface TextImage {
  input: Buffer;
  width: number;
  height: number;
}

interface Style {
  width: number;
  height: number;
  /** The size in pixels to start from. It shrinks until the text fits. */
  size: number;
  colour: string;
  align: 'left' | 'centre';
  weight?: 'Regular' | 'SemiBold';
}

// The font comes with the package, so text looks the same on a machine that has none.
const fontFile = (weight: string): string => {
  const name = `${weight === 'Regular' ? 400 : 600}${weight}`;
  return vendoredFile(`@expo-google-fonts/inter/${name}/Inter_${name}.ttf`);
};

/** A user's text as Pango's markup. */
export const escapeText = (text: string): string => escapeHtml(text.replace(/[^\P{Cc}\n]/gu, ' '));

/** Pango's markup, wrapped at `width`, on a clear background. */
export function typeset(
  markup: string,
  { size, width, align, weight = 'SemiBold' }: Pick<Style, 'size' | 'width' | 'align' | 'weight'>,
): Sharp {
  const font = `Inter ${weight} ${size.toFixed(1)}`;
  return sharp({
    text: { text: markup, font, fontfile: fontFile(weight), width, align, wrap: 'word-char', dpi: 72, rgba: true },
  });
}

/** Draws wrapped text on a clear background, no larger than the style's box. */
export async function drawText(text: string, style: Style): Promise<TextImage> {
  const { width, height, colour } = style;
  const markup = `<span foreground="${colour}">${escapeText(text)}</span>`;
  for (let size = style.size; ; size *= 0.85) {
    const { data, info } = await typeset(markup, { ...style, size })
      .png()
      .toBuffer({ resolveWithObject: true });
    if (info.width <= width && info.height <= height) return { input: data, width: info.width, height: info.height };
    if (size < 6) return { input: await sharp(data).resize(width, height, { fit: 'fill' }).toBuffer(), width, height };
  }
}

export const isBlank = (text: string): boolean => !/[\p{L}\p{N}\p{P}\p{S}]/u.test(text);
