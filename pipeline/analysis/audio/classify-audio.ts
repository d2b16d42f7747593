import type { AudioContent, Fold } from '../../model/index.js';
import { type ChannelLevels, highest, power, sum, windowSeconds } from './channel-levels.js';

// Where the levels leave doubt, a track gets the kind that has more bits.

const windowsIn = (seconds: number): number => Math.round(seconds / windowSeconds);

/** Whether a track holds only a faint background, with at most a few quiet sounds on it. */
function isFaint(levels: readonly number[], loudest: number): boolean {
  const background = levels.toSorted((a, b) => a - b)[Math.floor(levels.length / 5)] ?? 0;
  const sounds = levels.filter((level) => level > Math.max(power(10) * background, power(-70))).length;
  const few = sounds <= Math.min(windowsIn(10), Math.max(windowsIn(1), levels.length / 10));
  return few && background < power(-55) && loudest < power(-35);
}

/** Whether much of a track's sound is sustained. Speech drops between its words, and music does not. */
function isSustained(levels: readonly number[], loudest: number): boolean {
  const length = Math.min(windowsIn(3), Math.ceil(0.8 * levels.length));
  const heard = power(-25) * loudest;
  let [sustained, counted, run] = [0, 0, 0];
  for (let end = length; end <= levels.length; end += 1) {
    const span = levels.slice(end - length, end);
    const top = highest(span);
    const steady =
      span.filter((level) => level > heard).length > length / 2 && span.every((level) => level > power(-18) * top);
    run = steady ? run + 1 : 0;
    if (length + run > windowsIn(8)) return true;
    if (steady) [sustained, counted] = [sustained + Math.min(length, end - counted), end];
  }
  return sustained >= levels.filter((level) => level > heard).length / 3;
}

function kindOf(levels: readonly number[]): AudioContent['kind'] {
  const loudest = highest(levels);
  if (loudest < power(-75)) return 'silence';
  if (isFaint(levels, loudest)) return 'faint';
  return isSustained(levels, loudest) ? 'music' : 'speech';
}

/** What a track holds, once `fold` is applied to it. */
export function classifyAudio({ windows, sides, channels }: ChannelLevels, fold: Fold | undefined): AudioContent {
  const levels = windows.map(highest);
  const width = sum(sides) / sum(levels);
  const heard = kindOf(levels);
  // A speaker is near the middle, so what is wide is taken for music.
  const kind = heard === 'speech' && !fold && width > power(-10) ? 'music' : heard;
  // A lossy codec and a converter's noise leave a small difference between channels that were the same.
  const apart = (floor: number, share: number): number =>
    sides.filter((side, at) => side > Math.max(power(floor), power(share) * (levels[at] ?? 0))).length;
  const neverApart = apart(-50, -12) === 0 && apart(-55, -20) <= Math.min(windowsIn(2), sides.length / 50);
  const same = neverApart && (kind === 'silence' || kind === 'faint' || width < power(-25));
  const centred = fold?.kind === 'voices' && fold.channels.length < channels;
  const sounding = levels.filter((level) => level > power(-100)).length / Math.max(1, levels.length);
  return { kind, mono: centred || (channels <= 2 && same), sounding: Math.ceil(20 * sounding) / 20 };
}
