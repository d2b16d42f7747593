import type { Point } from '../../../media/geometry.js';
import { clamp } from '../../model/index.js';

// How a calm person moves. Times are seconds, and distances CSS pixels. Nothing is random, so that takes are alike.

export const pauses = { opening: 0.8, aim: 0.2, press: 0.1, key: 0.45, after: 0.45, hover: 0.9, closing: 1 };

export const glideSeconds = (distance: number): number => clamp(0.3 + Math.sqrt(distance) / 50, 0.3, 1);

export const scrollSeconds = (distance: number): number => clamp(0.4 + Math.sqrt(Math.abs(distance)) / 40, 0.5, 2.2);

const wordCount = (text: string): number => text.split(/\s+/).filter(Boolean).length;

export const readingSeconds = (text: string): number => clamp(0.8 + 0.22 * wordCount(text), 1.2, 6);

/** The time to take in what has appeared on a page, which nobody reads word by word. */
export function glanceSeconds(before: string, after: string): number {
  const known = new Set(before.split('\n'));
  return Math.min(
    1.2,
    0.05 *
      wordCount(
        after
          .split('\n')
          .filter((line) => !known.has(line))
          .join(' '),
      ),
  );
}

/** A hand's movement: it starts and ends without a jerk, and bows a little. */
export function alongPath(from: Point, to: Point, share: number): Point {
  const along = share ** 3 * (10 - 15 * share + 6 * share ** 2);
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const bow = 0.22 * along * (1 - along) * Math.sign(dx);
  return { x: from.x + dx * along + dy * bow, y: from.y + dy * along - dx * bow };
}

const rhythm = [1, 0.7, 1.2, 0.8, 0.65, 1.3, 0.9, 0.75, 1.1, 0.85, 1.4];
/** A longer text is typed faster. */
const longestTyping = 7;

/** The pause after each character. */
export function keyPauses(characters: readonly string[]): number[] {
  const own = characters.map((character, index) => {
    const stop = /[.,!?\n]/.test(character) ? 0.12 : character === ' ' ? 0.04 : 0;
    return 0.08 * (rhythm[index % rhythm.length] as number) + stop;
  });
  const haste = Math.max(1, own.reduce((sum, pause) => sum + pause, 0) / longestTyping);
  return own.map((pause) => pause / haste);
}
