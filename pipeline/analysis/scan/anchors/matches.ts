import { distance } from 'fastest-levenshtein';
import type { Box } from '../../../../media/geometry.js';
import {
  grown,
  intersectRanges,
  mergeRanges,
  type Range,
  sameBox,
  totalLength,
  without,
} from '../../../model/index.js';
import type { Neighbour, Seed } from './seeds.js';
import type { Trail } from './word-follower.js';

// Joins trails into matches. Words that scroll out and back are one match; the same words in another row are another.

export type Place = Box & Range;

/** One occurrence of some words. It holds no text, so it can be cached. */
export interface WordMatch {
  /** Its capitals and spaces are as they were asked for. */
  exact: boolean;
  places: Place[];
}

/** A trail in seconds. */
export interface Appearance extends Range {
  places: Place[];
  seeds: Seed[];
  /** At some time, each character was just like the words'. */
  faithful: boolean;
}

/** Seconds: a torn frame shows a word twice for less than the first, and a hover's transition hides it for less than the second. */
const [torn, blink] = [0.11, 0.3];

export function toAppearance({ spots, end, seeds }: Trail, timeOf: (index: number | undefined) => number): Appearance {
  const places = spots.map((spot, at) => ({
    ...grown(spot, -1),
    from: timeOf(spot.index),
    to: timeOf(spots[at + 1]?.index ?? end),
  }));
  const faithful = spots.some(({ state, worst }) => state === 'whole' && worst > 0.9);
  return { from: places[0]?.from ?? 0, to: timeOf(end), places, seeds, faithful };
}

const isNear = (a: { x: number; y: number }, b: { x: number; y: number }): boolean =>
  Math.abs(a.x - b.x) <= 3 && Math.abs(a.y - b.y) <= 3;
const readsAlike = (a: Neighbour, b: Neighbour): boolean =>
  distance(a.text, b.text) <= Math.floor((a.text.length - 12) / 10) || a.text === b.text;

/** What the text around two seeds says: that they are the same words, that they are not, or nothing. */
function compare(a: Seed, b: Seed): 'same' | 'other' | undefined {
  const verdicts = a.around.flatMap((line) => {
    const counterpart = b.around.find((each) => isNear(each, line));
    return counterpart ? [readsAlike(line, counterpart)] : [];
  });
  const alone = [a, b].every(({ row }) => Math.abs(row.x) <= 3);
  if (!readsAlike(a.row, b.row) || (!alone && Math.abs(a.row.x - b.row.x) > a.height && a.height === b.height))
    return 'other';
  if (verdicts.length === 0) return undefined;
  return verdicts.filter(Boolean).length >= 0.8 * verdicts.length ? 'same' : 'other';
}

/** A few seeds from all along a list. */
const spread = (seeds: readonly Seed[]): Seed[] =>
  seeds.filter((_, index) => index % Math.ceil(seeds.length / 12) === 0);

/** How sure it is that a later appearance is of the same words as some earlier ones. 0 means that it is not. */
function kinship(group: readonly Appearance[], next: Appearance): number {
  if (group.some((each) => Math.min(each.to, next.to) - Math.max(each.from, next.from) > torn)) return 0;
  const [last, first] = [group.at(-1)?.places.at(-1), next.places[0]];
  if (!last || !first) return 0;
  const verdicts = spread(group.flatMap(({ seeds }) => seeds)).flatMap((a) =>
    spread(next.seeds).map((b) => compare(a, b)),
  );
  const [same, other] = ['same', 'other'].map((verdict) => verdicts.filter((each) => each === verdict).length) as [
    number,
    number,
  ];
  if (same > other / 4) return 2 + same / verdicts.length;
  // A word that scrolls rests at no place, so two that leave and enter at one edge are not taken for one.
  const rests = ({ from, to }: Range): boolean => to - from > torn;
  if (isNear(last, first) && ((rests(last) && rests(first)) || first.from - last.to < torn)) return 2;
  return other < verdicts.length / 2 && (Math.abs(last.x - first.x) <= 3 || first.from - last.to < 2 * blink) ? 1 : 0;
}

/** In order, without overlaps or blinks, and at one size wherever only noise or an underline changes it. */
function steadied(all: readonly Place[]): Place[] {
  const seconds = new Map<string, number>();
  const sizeOf = ({ width, height }: Box): string => `${width}x${height}`;
  for (const place of all) seconds.set(sizeOf(place), (seconds.get(sizeOf(place)) ?? 0) + place.to - place.from);
  const usual = [...new Map(all.map((place) => [sizeOf(place), place]))].sort(
    ([a], [b]) => (seconds.get(b) ?? 0) - (seconds.get(a) ?? 0),
  );
  const places: Place[] = [];
  for (const own of all.filter(({ from, to }) => to > from).sort((a, b) => a.from - b.from)) {
    const [, { width, height } = own] =
      usual.find(
        ([, size]) =>
          Math.abs(size.width - own.width) <= 2 + 0.4 * size.height &&
          Math.abs(size.height - own.height) <= 0.4 * size.height,
      ) ?? [];
    const [place, last] = [{ ...own, width, height }, places.at(-1)];
    const stays =
      last &&
      sameBox(last, { ...place, x: last.x, y: last.y }) &&
      Math.abs(last.x - place.x) <= 1 &&
      Math.abs(last.y - place.y) <= 1;
    if (last && stays && place.from - last.to < blink) last.to = Math.max(last.to, place.to);
    else if (last && last.from === place.from) places[places.length - 1] = place;
    else {
      if (last) last.to = Math.min(last.to, place.from);
      // Words that are missed for a frame as they scroll under the pointer are half way, and their callout must not blink.
      if (
        last &&
        last.to < place.from &&
        place.from - last.to < torn &&
        Math.abs(last.x - place.x) <= 2 &&
        Math.abs(last.y - place.y) < 6 * height
      )
        places.push({ ...place, y: (last.y + place.y) >> 1, from: last.to, to: place.from });
      places.push(place);
    }
  }
  return places;
}

export function groupMatches(appearances: readonly Appearance[]): WordMatch[] {
  const groups: Appearance[][] = [];
  for (const next of appearances.filter(({ seeds }) => seeds.length > 0).sort((a, b) => a.from - b.from)) {
    const [best] = groups.map((group) => ({ group, sure: kinship(group, next) })).sort((a, b) => b.sure - a.sure);
    if (best?.sure) best.group.push(next);
    else groups.push([next]);
  }
  return groups.map((group) => {
    const [places, seeds] = [group.flatMap((each) => each.places), group.flatMap((each) => each.seeds)];
    const [shown, columns] = [mergeRanges(places), [...new Set(seeds.map(({ x }) => x + 1))]];
    // Words that scroll by too fast to be read are known by their pixels, if they can be no other match.
    const passing = (groups.length === 1 ? appearances : []).filter(
      (each) =>
        each.seeds.length === 0 &&
        each.faithful &&
        each.places.every(
          ({ x, from, to }) => to - from < blink && columns.some((column) => Math.abs(column - x) <= 1),
        ) &&
        totalLength(intersectRanges(each, shown)) <= torn,
    );
    const more = passing.flatMap((each) => each.places).flatMap((place) => without(place, shown));
    return { exact: seeds.some(({ exact }) => exact), places: steadied([...places, ...more]) };
  });
}
