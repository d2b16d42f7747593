import type { Box } from '../../../media/geometry.js';
import { hashData } from '../../../media/hash.js';
import { roundedOut, type Scan, type Sighting } from '../../edits/index.js';
import { contains, grown, overlap, type PageFinding, type Range, type Source } from '../../model/index.js';
import { byAppearance, type LabelledPlace, toSighting } from './sightings.js';

// Joins what a page's own text tells to what was read from its pictures.

type Place = Box & Range;

/** Seconds. Times are sums of frames, so neighbours may not meet exactly. */
const slack = 1e-3;

const distance = (a: Box, b: Box): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Deals places out to matches, each for as long as it stays on screen, since a text may show twice. */
function separate(places: readonly LabelledPlace[]): LabelledPlace[][] {
  const matches: LabelledPlace[][] = [];
  let open: LabelledPlace[][] = [];
  for (const place of places.toSorted((a, b) => a.from - b.from)) {
    const last = (match: Place[]): Place => match.at(-1) as Place;
    open = open.filter((match) => last(match).to > place.from - slack);
    const [nearest] = open
      .filter((match) => last(match).to < place.from + slack)
      .sort((a, b) => distance(last(a), place) - distance(last(b), place));
    // A match that jumps sideways is another one, as on the next page. Scrolling keeps its column.
    if (nearest && overlap({ ...last(nearest), y: place.y }, place)) nearest.push(place);
    else {
      matches.push([place]);
      open.push(matches.at(-1) as LabelledPlace[]);
    }
  }
  return matches;
}

function placesOf(
  { css, textHash, kind = 'text', hint = '…', length = 0, places }: PageFinding,
  hashes: string[],
): LabelledPlace[] {
  const text = textHash === undefined ? undefined : hashes.indexOf(textHash);
  if (css !== undefined || text === -1) return [];
  const label = { kind, hint, length, ...(text !== undefined && { text }) };
  return places.map((place) => ({ ...place, ...roundedOut(place), margin: 1, label }));
}

const holdsMiddle = (a: Box, b: Box): boolean =>
  contains(a, { x: b.x + b.width / 2, y: b.y + b.height / 2, width: 0, height: 0 });

const coincide = (a: Place, b: Place): boolean =>
  a.from < b.to - slack && b.from < a.to - slack && (holdsMiddle(a, b) || holdsMiddle(b, a));

/**
 * Whether the page's text already has a match at these boxes. Following its look as well would add nothing but false matches,
 * as where the pointer is over it.
 */
export function isKnown({ browser }: Source, wanted: string | undefined, boxes: readonly Box[], time: number): boolean {
  const textHash = wanted && hashData(wanted);
  const places = (browser?.findings ?? [])
    .filter((finding) => finding.css === undefined && finding.textHash === textHash)
    .flatMap((finding) => finding.places.filter(({ from, to }) => from <= time + slack && time + slack < to));
  return (
    boxes.length > 0 &&
    boxes.every((box) => places.some((place) => holdsMiddle(place, box) && contains(grown(place, place.height), box)))
  );
}

/**
 * A scan of a browser's take, with the matches in the page's text. One that several rules found, or the scan as well, is listed
 * once, and covered as all of them say.
 */
export function withPageText({ sightings, skipped }: Scan, { browser, facts }: Source, texts: readonly string[]): Scan {
  const hashes = texts.map((text) => hashData(text));
  const places = browser?.findings.flatMap((finding) => placesOf(finding, hashes)) ?? [];
  const matches: LabelledPlace[][] = [];
  const matchAt = (own: readonly Place[], text: number | undefined): LabelledPlace[] | undefined =>
    matches.find((match) => match[0]?.label.text === text && match.some((a) => own.some((b) => coincide(a, b))));
  for (const text of [undefined, ...texts.keys()])
    for (const match of separate(places.filter(({ label }) => label.text === text)))
      matchAt(match, text)?.push(...match) ?? matches.push(match);
  const onlyRead: Sighting[] = [];
  // All are paired first, since what the scan adds to a match is only roughly placed.
  for (const [sighting, same] of sightings.map((each) => [each, matchAt(each.places, each.text)] as const)) {
    const label = same?.[0]?.label;
    if (same && label) same.push(...sighting.places.map((place) => ({ ...place, label })));
    else onlyRead.push(sighting);
  }
  const known = matches.flatMap((match) => toSighting(match, facts.video));
  return { sightings: [...known, ...onlyRead].sort(byAppearance), skipped };
}
