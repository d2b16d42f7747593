import type { Box, Size } from '../../../media/geometry.js';
import type { Colour, Rate } from '../../../media/probe/facts.js';
import type { Pixels } from './colour.js';

/** The size, rate and colours that every clip's video is converted to. */
export interface Format extends Size {
  rate: Rate;
  variable: boolean;
  pixels: Pixels;
  tags: Colour;
  /** Keyframes keep step with the whole output, not with each chunk, so that segments are of equal length. */
  segmented?: boolean;
  /** The pixels on each side that a style keeps for its background. */
  padding?: number;
}

export function fitFactor(source: Size, { width, height, padding = 0 }: Partial<Format>): number {
  const share = (room: number | undefined, side: number): number =>
    room === undefined ? 1 : (room - 2 * padding) / side;
  return Math.min(1, share(width, source.width), share(height, source.height));
}

/** Where a picture of this size goes in the output's frame. It is never enlarged. */
export function pictureBox(source: Size, format: Pick<Format, 'width' | 'height' | 'padding'>): Box {
  const factor = fitFactor(source, format);
  const side = (length: number, limit: number): number =>
    factor === 1
      ? length
      : Math.min(limit - 2 * (format.padding ?? 0), Math.max(2, 2 * Math.round((length * factor) / 2)));
  const [width, height] = [side(source.width, format.width), side(source.height, format.height)];
  const inset = (outer: number, inner: number): number => 2 * Math.floor((outer - inner) / 4);
  return { x: inset(format.width, width), y: inset(format.height, height), width, height };
}

/** Output options that count time in frames, so that no two frames share a timestamp. */
export const timeBase = ({ rate }: Pick<Format, 'rate'>): string[] => ['-enc_time_base:v', `${rate.den}:${rate.num}`];
