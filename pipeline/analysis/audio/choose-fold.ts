import type { Fold } from '../../model/index.js';
import { type ChannelLevels, clearlyHeard, crosstalk, highest, power, sum } from './channel-levels.js';

// A capture device labels its inputs as speakers, so only the samples tell a voice on input 4 from a subwoofer.

/** Anything fainter is not speech, unless the whole recording is that faint. */
const faint = power(-55);

/** With more channels in use than this, a track is surround sound. */
export const mostInputs = (channels: number): number => Math.max(2, channels / 2);

/** The channels that hold more than silence, steady noise or another's crosstalk. */
function channelsInUse({ windows, channels }: ChannelLevels): number[] {
  const loudestIn = windows.map(highest);
  const loudest = highest(loudestIn);
  if (loudest < power(-60)) return [];
  const floor = Math.min(faint, crosstalk * loudest);
  return Array.from({ length: channels }, (_, channel) => channel).filter((channel) => {
    const own = windows.map((powers) => powers[channel] ?? 0);
    const [peak, median = 0] = [highest(own), own.toSorted((a, b) => a - b)[own.length >> 1]];
    const noise = peak < Math.min(clearlyHeard, power(-15) * loudest, power(6) * median);
    return !noise && own.some((value, at) => value > Math.max(floor, crosstalk * (loudestIn[at] ?? 0)));
  });
}

/** Whether each channel has most of its sound while the others are much lower, as microphones of several speakers do. */
function takeTurns({ windows }: ChannelLevels, used: readonly number[]): boolean {
  return used.every((channel) => {
    const own = (powers: number[]): number => powers[channel] ?? 0;
    const alone = windows.filter((powers) =>
      used.every((other) => other === channel || (powers[other] ?? 0) < power(-10) * own(powers)),
    );
    return sum(alone.map(own)) > 0.5 * sum(windows.map(own));
  });
}

/** How to fold a track's channels, where their labels would lower, cancel or misplace its sound. */
export function chooseFold(levels: ChannelLevels): Fold | undefined {
  const used = channelsInUse(levels);
  const [first, second] = used;
  if (first === undefined || used.length > mostInputs(levels.channels)) return undefined;
  if (second === undefined) return { kind: 'voices', channels: used };
  const turns = takeTurns(levels, used);
  if (used.length > 2) return turns ? { kind: 'voices', channels: used } : undefined;
  const correlation = levels.correlation(first, second);
  if (correlation < -0.5) return { kind: 'opposed', channels: used };
  if (turns) return { kind: 'voices', channels: used };
  if (levels.channels === 2) return undefined;
  // Neighbours that share some of their sound are a stereo pair. Any other two must share nearly all.
  const neighbours = first % 2 === 0 && second === first + 1;
  return { kind: correlation > (neighbours ? 0.3 : 0.9) ? 'pair' : 'voices', channels: used };
}
