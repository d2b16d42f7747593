import type { Box } from '../../../media/geometry.js';
import { hashData } from '../../../media/hash.js';
import { roundedOut, type Scan, type Sighting } from '../../edits/index.js';
import { overlap, type PageFinding, type Range, type Source } from '../../model/index.js';
import { byAppearance, type LabelledPlace, toSighting } from './sightings.js';

// Joins what a page's own text tells to what was read from its pictures.

type Place = Box & Range;

/** Seconds. Times are sums of frames, so neighbours may not meet exactly. */
const slack = 1e-3;

const distance = (a: Box, b: Box): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Deals a finding's places out to its matches, each for as long as it stays on screen, since a text may show twice. */
function separate(places: readonly Place[]): Place[][] {
  const matches: Place[][] = [];
  let open: Place[][] = [];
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
      open.push(matches.at(-1) as Place[]);
    }
  }
  return matches;
}

function matchesOf(
  { css, textHash, kind = 'text', hint = '…', length = 0, places }: PageFinding,
  hashes: string[],
): LabelledPlace[][] {
  const text = textHash === undefined ? undefined : hashes.indexOf(textHash);
  if (css !== undefined || text === -1) return [];
  const label = { kind, hint, length, ...(text !== undefined && { text }) };
  return separate(places).map((match) => match.map((place) => ({ ...place, ...roundedOut(place), margin: 1, label })));
}

const coincide = (a: Place, b: Place): boolean => a.from < b.to - slack && b.from < a.to - slack && overlap(a, b, -2);

/** A scan of a browser's take, with the matches in the page's text. One that both found is listed once, and covered as both say. */
export function withPageText({ sightings, skipped }: Scan, { browser, facts }: Source, texts: readonly string[]): Scan {
  const hashes = texts.map((text) => hashData(text));
  const matches = browser?.findings.flatMap((finding) => matchesOf(finding, hashes)) ?? [];
  const more = new Map(matches.map((match) => [match, [] as LabelledPlace[]]));
  const onlyRead = sightings.flatMap((sighting): Sighting[] => {
    const same = matches.find((match) =>
      match.some(
        (place) => place.label.text === sighting.text && sighting.places.some((read) => coincide(read, place)),
      ),
    );
    const label = same?.[0]?.label;
    if (!same || !label) return [sighting];
    more.get(same)?.push(...sighting.places.map((place) => ({ ...place, label })));
    return [];
  });
  const known = [...more].flatMap(([match, read]) => toSighting([...match, ...read], facts.video));
  return { sightings: [...known, ...onlyRead].sort(byAppearance), skipped };
}
