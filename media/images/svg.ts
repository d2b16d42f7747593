import sharp, { type Sharp } from 'sharp';
import type { Box, Size } from '../geometry.js';

/** Shapes on a clear background. They hold numbers and checked colours only, and never a user's text. */
export const svg = ({ width, height }: Size, shapes: string): Buffer =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${shapes}</svg>`);

export const drawShapes = (size: Size, shapes: string): Sharp => sharp(svg(size, shapes));

export const rect = ({ x, y, width, height }: Box, radius: number, attributes: string): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${Math.min(radius, width / 2, height / 2)}" ${attributes}/>`;

/** Shapes with a soft shadow beneath them. */
export const shadowed = ({ width, height }: Size, shapes: string, blur: number, opacity: number): string =>
  `<filter id="shadow" filterUnits="userSpaceOnUse" x="0" y="0" width="${width}" height="${height}" color-interpolation-filters="sRGB">` +
  `<feDropShadow dx="0" dy="${blur * 0.6}" stdDeviation="${blur}" flood-opacity="${opacity}"/></filter><g filter="url(#shadow)">${shapes}</g>`;

/** For working files, where speed matters more than size. */
export const quickPng = (image: Sharp): Promise<Buffer> => image.ensureAlpha().png({ compressionLevel: 1 }).toBuffer();
