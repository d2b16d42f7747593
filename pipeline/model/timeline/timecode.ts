import type { Rate } from '../../../media/probe/facts.js';

/** SMPTE's HH:MM:SS:FF. */
export interface Timecode {
  seconds: number;
  frames: number;
  /** It has a semicolon before the frames, which at 29.97 and 59.94 fps means that it skips numbers to keep up with the clock. */
  dropFrame: boolean;
}

export function parseTimecode(text: string): Timecode | undefined {
  const [, hours, minutes, seconds, mark, frames] = /^(\d\d?)[:;]([0-5]\d)[:;]([0-5]\d)([:;])(\d\d)$/.exec(text) ?? [];
  if (!mark) return undefined;
  return {
    seconds: 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds),
    frames: Number(frames),
    dropFrame: mark === ';',
  };
}

/** When the frame that a timecode names starts. Undefined if a second has no such frame at this rate. */
export function timecodeSeconds({ seconds, frames, dropFrame }: Timecode, { num, den }: Rate): number | undefined {
  const nominal = Math.round(num / den);
  const minutes = Math.floor(seconds / 60);
  // Two numbers in 30 are skipped at the start of each minute but every tenth.
  const skipped =
    dropFrame && den === 1001 && nominal % 30 === 0 ? (nominal / 15) * (minutes - Math.floor(minutes / 10)) : 0;
  return frames < nominal ? ((seconds * nominal + frames - skipped) * den) / num : undefined;
}
