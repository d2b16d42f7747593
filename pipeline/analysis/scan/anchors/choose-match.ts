import type { Box } from '../../../../media/geometry.js';
import type { Anchored } from '../../../edits/index.js';
import { contains, formatBox, formatTime, intersectRanges, type Range, totalLength } from '../../../model/index.js';
import type { Place, WordMatch } from './matches.js';

/** Seconds. Matches that appear within this of each other appear together, and one that shows for less only flashes by. */
const moment = 0.25;

const centre = ({ x, y, width, height }: Box): Box => ({ x: x + width / 2, y: y + height / 2, width: 0, height: 0 });

/** A match, and its places that the viewer sees. */
interface Seen extends WordMatch {
  seen: [Place, ...Place[]];
}

/** Those that appear first come first. Those that appear together go by rows, from left to right. */
function readingOrder(a: Seen, b: Seen): number {
  const [first, second] = [a.seen[0].from, b.seen[0].from];
  if (Math.abs(first - second) > moment) return first - second;
  const [one, other] = [a, b].map(({ seen }) =>
    centre(seen.find(({ to }) => to > Math.max(first, second)) ?? seen[0]),
  ) as [Box, Box];
  return Math.abs(one.y - other.y) > 0.6 * a.seen[0].height ? one.y - other.y : one.x - other.x;
}

/** The matches that show in the merged `ranges` and in all of the boxes, in reading order. */
export function matchesShown(
  matches: readonly WordMatch[],
  ranges: readonly Range[],
  boxes: (Box | undefined)[],
): Seen[] {
  const preferring = (all: Seen[], test: (match: Seen) => boolean): Seen[] => (all.some(test) ? all.filter(test) : all);
  const shown = matches.flatMap((match): Seen[] => {
    const [first, ...rest] = match.places
      .filter((place) => boxes.every((box) => !box || contains(box, centre(place))))
      .flatMap((place) => intersectRanges(place, ranges).map((range) => ({ ...place, ...range })));
    return first ? [{ ...match, seen: [first, ...rest] }] : [];
  });
  const lasting = preferring(shown, ({ seen }) => totalLength(seen) > moment);
  return preferring(lasting, ({ exact }) => exact).sort(readingOrder);
}

function listPlaces(matches: readonly Seen[]): string {
  const listed = matches.slice(0, 8).map(({ seen }, index) => {
    const place = seen.find(({ from, to }) => to - from > moment) ?? seen[0];
    return `${index + 1} at ${formatBox(place)} from ${formatTime(place.from)}`;
  });
  return [...listed, ...(matches.length > listed.length ? ['and more'] : [])].join('; ');
}

const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);

/** The match that an edit means, or else the key at fault and the rest of a sentence that starts with its words. */
export function chooseMatch(
  matches: readonly WordMatch[],
  { within, nth }: Anchored,
  ranges: readonly Range[],
  crop: Box | undefined,
): WordMatch | [key: keyof Anchored, fault: string] {
  const all = matchesShown(matches, ranges, [crop, within]);
  const [first] = all;
  if (!first)
    return [
      'within',
      `holds no match. The words show ${times(matchesShown(matches, ranges, [crop]).length)}: ${listPlaces(matchesShown(matches, ranges, [crop]))}. Give a box around one, in the source's pixels.`,
    ];
  if (nth)
    return (
      all[nth - 1] ?? [
        'nth',
        `is ${nth}, but the words show only ${times(all.length)}: ${listPlaces(all)}. Use a lower number.`,
      ]
    );
  // Others may scroll through the box later.
  const rivals = within ? all.filter(({ seen }) => seen[0].from - first.seen[0].from <= moment) : all;
  return rivals.length === 1
    ? first
    : [
        'on',
        `matches ${times(rivals.length)}: ${listPlaces(rivals)}. Choose one with "nth" or ${within ? 'a smaller' : 'a box in'} "within", or give more of its words.`,
      ];
}
