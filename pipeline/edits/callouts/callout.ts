import type { Box } from '../../../media/geometry.js';
import type { ImageFile, SetText } from '../../../media/images/artwork.js';
import { perSecond } from '../../../media/probe/rate.js';
import { type Edit, frameAt, gridFrame, outputRange, type Range, withEasing } from '../../model/index.js';
import { type Anchored, placesOf } from '../anchor.js';
import type { PlacedClip } from '../kind.js';
import type { OnStep } from '../on-step.js';
import type { Side } from './spelling.js';

type Drawing =
  | { draws: 'label'; text: SetText; side?: Side }
  | { draws: 'image'; image: ImageFile }
  | { draws: 'outline' }
  | { draws: 'spotlight' }
  | { draws: 'blur' };

declare module '../../model/edit.js' {
  interface Edits {
    /** It has a `box`, written under the key `boxKey`, or else it is `on` some words or at a step's element. */
    callouts: Drawing & Range & Anchored & OnStep & { box?: Box; boxKey?: string; colour?: string };
  }
}

export type Callout<Kind extends Drawing['draws'] = Drawing['draws']> = Extract<Edit<'callouts'>, { draws: Kind }>;

/** Where a callout points, in the source's pixels and the frames of its grid. */
export function targetsOf(callout: Callout, { source, rate }: PlacedClip): (Box & Range)[] {
  const [from, to] = [frameAt(callout.from, rate), frameAt(callout.to, rate)];
  if (callout.box) return to > from ? [{ ...callout.box, from, to }] : [];
  // Words move when the source has a new frame, which lands on the grid by its own rule.
  const frame = (time: number): number => gridFrame(time, source.facts.video, rate);
  return placesOf(callout)
    .map((place) => ({
      ...place,
      from: place.from <= callout.from ? from : Math.max(from, frame(place.from)),
      to: place.to >= Math.min(callout.to, source.facts.duration) ? to : Math.min(to, frame(place.to)),
    }))
    .filter((place) => place.to > place.from);
}

/** Eases a callout in and out. One with no start or no end is simply there at that end of its clip, as a logo should be. */
export function easedFor<T extends Range>(
  { from, to, box }: Callout,
  { pieces, rate }: PlacedClip,
  ranges: readonly T[],
): (T & { opacity: number })[] {
  const whole = outputRange(pieces);
  const abrupt = [
    ...(from === 0 ? [whole.from] : []),
    ...(Number.isFinite(to) ? [] : [whole.to]),
    // Words that scroll out and back take their callout with them, at once.
    ...(box ? [] : ranges.flatMap((range) => [range.from, range.to]).slice(1, -1)),
  ];
  return withEasing(ranges, perSecond(rate), abrupt);
}
