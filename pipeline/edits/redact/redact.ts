import type { KeyPath } from '../../../fields/index.js';
import type { Box } from '../../../media/geometry.js';
import {
  type ClipSpec,
  type Edit,
  formatRange,
  framesShowing,
  overlap,
  type Range,
  type Source,
  type Watched,
} from '../../model/index.js';
import { canRead, outsideSource, overruns, pastTheEnd, sourceBox, sourceEnd } from '../checks.js';
import { clipKey, defineEdit, findEdits, listed } from '../kind.js';
import { type Elements, elementFaults, withCovers } from './elements.js';
import { drawRedactions } from './filters.js';
import { redactionsAndSearches, unreadableText } from './spelling.js';

declare module '../../model/edit.js' {
  interface Edits {
    redact: (Box & Range) | Search | Elements;
  }
}

/** A redaction of whatever a scan finds. Analysis turns it into boxes. */
export interface Search extends Range {
  /** Absent for secrets. */
  text?: string;
  /** Only matches in this box. */
  within?: Box;
}

const isSearch = (edit: Edit<'redact'>): edit is Edit<'redact'> & Search => !('x' in edit || 'css' in edit);

const boxesOf = (edits: readonly Edit<'redact'>[]): (Box & Range)[] =>
  edits.flatMap((edit) => ('x' in edit ? [edit] : 'css' in edit ? (edit.covers ?? []) : []));

export const redact = defineEdit('redact', {
  keys: {
    redact: clipKey(
      redactionsAndSearches,
      '--redact <X,Y,WxH[@time-time]|secrets>',
      'black out this box, or the secrets that a scan finds',
      'adds',
    ),
  },
  onStills: true,
  read: (written) => listed('redact', written.redact),
  complete: (edits, source, note, spec) =>
    edits.map((edit) => ('css' in edit ? withCovers(edit, source, note, spec) : edit)),
  *check(edits, clip) {
    const { source } = clip;
    for (const { path = [], ...edit } of edits) {
      if ('x' in edit) yield* pastTheEnd([{ ...edit, path }], clip);
      else if (overruns(edit, source))
        yield [path, `is for ${formatRange(edit)}, but ${sourceEnd(source)}. Use earlier times.`];
      if ('css' in edit) {
        yield* elementFaults({ ...edit, path }, source);
        continue;
      }
      if (!('x' in edit) && !source.browser && !canRead(source, edit.text ?? ''))
        yield [[...path, 'text'], unreadableText];
      const [box, at] = 'x' in edit ? [edit, path] : [edit.within, [...path, 'within']];
      if (box && !overlap(sourceBox(source), box)) yield [at, outsideSource(box, source)];
    }
  },
  time: null,
  video(edits) {
    const boxes = boxesOf(edits);
    const scanned = (source: Source): (Box & Range)[] => {
      if (edits.some(isSearch)) throw new Error(`${source.name} was not scanned, so its secrets cannot be covered.`);
      return boxes;
    };
    return {
      stage: 'source',
      alters: ({ source, rate }) => scanned(source).map((box) => framesShowing(box, source.facts.video, rate)),
      draw: (placed, stretch) => drawRedactions(scanned(placed.source), placed, stretch),
    };
  },
  audio: null,
  protects: null,
  lane: { list: 'redact', marks: (edits) => edits },
});

export const redactedBoxes = (spec: ClipSpec): (Box & Range)[] => boxesOf(findEdits(spec, 'redact'));

export const findSearches = (spec: ClipSpec): (Search & { path?: KeyPath })[] =>
  findEdits(spec, 'redact').filter(isSearch);

/** What a browser's take must follow for these edits. */
export function watchedFor(edits: readonly Edit[]): Watched {
  const own = edits.filter((edit) => edit.kind === 'redact');
  const searches: Search[] = own.filter(isSearch);
  const distinct = (all: string[]): string[] => [...new Set(all)].sort();
  return {
    css: distinct(own.flatMap((edit) => ('css' in edit ? edit.css : []))),
    texts: distinct(searches.flatMap(({ text }) => text ?? [])),
    secrets: searches.some(({ text }) => text === undefined),
  };
}
