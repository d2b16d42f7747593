import { type KeyPath, quote } from '../../../fields/index.js';
import type { Box } from '../../../media/geometry.js';
import { type ClipSpec, formatRange, intersectRanges, type Note, type Range, type Source } from '../../model/index.js';
import { type Fault, placeName } from '../kind.js';

/** A redaction of the elements of a page that match a selector. */
export interface Elements extends Range {
  css: string;
  path?: KeyPath;
  /** Where they are within its times, once the take is open. */
  covers?: (Box & Range)[];
}

/** A box in whole pixels that holds all of this one. */
export function roundedOut({ x, y, width, height }: Box): Box {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  return { x: left, y: top, width: Math.ceil(x + width) - left, height: Math.ceil(y + height) - top };
}

const placesIn = ({ browser }: Source, css: string): (Box & Range)[] =>
  browser?.findings.flatMap((finding) => (finding.css === css ? finding.places : [])) ?? [];

export function withCovers<T extends Elements>(edit: T, source: Source, note: Note, spec: ClipSpec): T {
  const places = placesIn(source, edit.css);
  const covers = places.flatMap((each) =>
    intersectRanges(each, [edit]).map((range) => ({ ...roundedOut(each), ...range })),
  );
  const name = placeName(spec, edit.path);
  if (source.browser && !source.browser.followed.includes(edit.css))
    note(`${name} covers nothing yet, because the last take did not follow its selector. A build takes it again.`);
  else if (places.length > 0 && covers.length === 0)
    note(`${name} covers nothing, because its elements show only at other times than ${formatRange(edit)}.`);
  return { ...edit, covers };
}

export function* elementFaults({ css, path = [] }: Elements, source: Source): Generator<Fault> {
  if (!source.browser) yield [[...path, 'css'], 'is only for a browser clip. Give a "text" or a box instead.'];
  else if (source.browser.followed.includes(css) && placesIn(source, css).length === 0)
    yield [
      [...path, 'css'],
      `is ${quote(css)}, which matched nothing that showed in ${source.name}, so what it should hide may be in view. Correct it, or remove it.`,
    ];
}
