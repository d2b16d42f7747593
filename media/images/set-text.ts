import type { Sharp } from 'sharp';
import type { Size } from '../geometry.js';
import type { SetText } from './artwork.js';
import { missingGlyphs } from './glyphs.js';
import { quickPng } from './svg.js';
import { escapeText, type TextImage, typeset } from './text.js';

// A label's text is set at one size and then scaled, so that it has the same lines and shape in every output.

const setSize = 64;
/** In ems. A long text gets longer lines, so that it stays a block and not a column. */
const measureFor = (text: string): number => Math.max(15, 1.5 * Math.sqrt(text.length));

/** Text is cropped to its ink. An unseen bar at each end gives every line its full height, and so the same baseline. */
const strut = '<span alpha="1" letter_spacing="-20000">|</span>';

const lines = (text: string, measure: number): Sharp =>
  typeset(`<span foreground="#ffffff">${strut}${escapeText(text)}${strut}</span>`, {
    size: setSize,
    width: Math.round(measure * setSize),
    align: 'centre',
  });

async function sizeAt(text: string, measure: number): Promise<Size> {
  const { width, height } = await lines(text, measure).metadata();
  return { width: width / setSize, height: height / setSize };
}

/** Breaks a text into lines of about equal length. */
export async function setText(text: string): Promise<SetText> {
  let measure = measureFor(text);
  let size = await sizeAt(text, measure);
  // A word that is broken needs no more lines at first, so the measure stays above the longest.
  const longest = size.height > 2 ? text.split(/\s/).reduce((a, b) => (b.length > a.length ? b : a)) : undefined;
  let tooNarrow = longest === undefined ? measure : Math.min((await sizeAt(longest, 1000)).width + 0.5, 0.8 * measure);
  while (measure - tooNarrow > 0.6) {
    const middle = (measure + tooNarrow) / 2;
    const tried = await sizeAt(text, middle);
    if (tried.height <= size.height + 0.1) [measure, size] = [middle, tried];
    else tooNarrow = middle;
  }
  return { text, measure, ...size, missing: await missingGlyphs(text) };
}

export async function drawSetText({ text, measure, ...inEms }: SetText, em: number): Promise<TextImage> {
  const [width, height] = [inEms.width, inEms.height].map((side) => Math.max(1, Math.round(side * em))) as [
    number,
    number,
  ];
  return { input: await quickPng(lines(text, measure).resize(width, height, { fit: 'fill' })), width, height };
}
