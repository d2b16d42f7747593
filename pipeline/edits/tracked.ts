import { perSecond } from '../../media/probe/rate.js';
import type { PointerTrack, Range, Source } from '../model/index.js';
import { frameAt, noEvents, outputFrame, outputRange } from '../model/index.js';
import type { Fault, PlacedClip } from './kind.js';

// What `clicks` and `keys` share: both show the events of a pointer track.

type Kind = PointerTrack['recorded'][number];

/** Without a track, the edit fails its check. */
export interface Tracked {
  track: PointerTrack | undefined;
}

export function* trackFaults(kind: Kind, { track }: Tracked, { name, facts }: Source): Generator<Fault> {
  const remedy = `Record with "record --${kind}", or name the track with "pointerTrack".`;
  if (!track) yield [[kind], `needs a pointer track, but there is none beside ${name}. ${remedy}`];
  else if (!track.recorded.includes(kind) && track[kind].length === 0)
    yield [[kind], `needs a pointer track with ${kind}, but that of ${name} was recorded without them. ${remedy}`];
  else if (
    kind === 'clicks' &&
    (track.desktop.width !== facts.video.width || track.desktop.height !== facts.video.height)
  )
    yield [
      [kind],
      `has a pointer track for ${track.desktop.width}x${track.desktop.height}, but ${name} is ${facts.video.width}x${facts.video.height}. Use the video that was recorded with that track.`,
    ];
}

/**
 * The events that are not cut, each with the output's frames for which it shows. That time is the output's own, so neither
 * speed nor a hold changes it.
 */
export function showings<T extends { time: number }>(
  events: readonly T[],
  seconds: number,
  { pieces, rate }: PlacedClip,
): (T & Range)[] {
  const fps = perSecond(rate);
  const end = outputRange(pieces).to;
  const shows = ({ from, to }: Range, frame: number): boolean => from <= frame && frame < to;
  const shown = events.flatMap((event) => {
    // An event falls between two frames, and is cut if either of them is.
    const [before, frame] = [Math.floor((event.time + 0.001) * fps), frameAt(event.time, rate)];
    if (!pieces.some((piece) => shows(piece, before))) return [];
    // A cut list may play a frame twice, or out of order. A hold only repeats its neighbour's.
    return pieces
      .filter((piece, index) => shows(piece, frame) && pieces[index - 1]?.to !== frame + 1)
      .map((piece) => {
        const from = Math.min(outputFrame(piece, frame), piece.at + piece.frames - 1);
        return { ...event, from, to: Math.min(end, from + Math.max(1, Math.round(seconds * fps))) };
      });
  });
  return shown.sort((a, b) => a.from - b.from);
}

/** The events of a script's take. A terminal has only keys. */
export function takeTrack({ browser, terminal, facts }: Source): PointerTrack | undefined {
  if (browser) return browser.track;
  if (!terminal || terminal.keys.length === 0) return undefined;
  const desktop = { width: facts.video.width, height: facts.video.height };
  const keys = terminal.keys.flatMap(({ time, named }) => (named ? { time, keys: named } : []));
  return { ...noEvents, recorded: ['keys'], keys, desktop, region: { x: 0, y: 0, ...desktop }, pointer: [] };
}
