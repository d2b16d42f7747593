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
import { drawRedactions } from './filters.js';
import { redactionsAndSearches, unreadableText } from './spelling.js';

declare module '../../model/edit.js' {
  interface Edits {
    redact: (Box & Range) | Search;
  }
}

/** A redaction of whatever a scan finds. Analysis turns it into boxes. */
export interface Search extends Range {
  /** Absent for secrets. */
  text?: string;
  /** Only matches in this box. */
  within?: Box;
}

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
  *check(edits, clip) {
    const { source } = clip;
    for (const { path = [], ...edit } of edits) {
      if ('x' in edit) yield* pastTheEnd([{ ...edit, path }], clip);
      else if (overruns(edit, source))
        yield [path, `is for ${formatRange(edit)}, but ${sourceEnd(source)}. Use earlier times.`];
      if (!('x' in edit) && !canRead(source, edit.text ?? '')) yield [[...path, 'text'], unreadableText];
      const [box, at] = 'x' in edit ? [edit, path] : [edit.within, [...path, 'within']];
      if (box && !overlap(sourceBox(source), box)) yield [at, outsideSource(box, source)];
    }
  },
  time: null,
  video(edits) {
    const boxes = edits.filter((edit) => 'x' in edit);
    const scanned = (source: Source): (Box & Range)[] => {
      if (boxes.length < edits.length)
        throw new Error(`${source.name} was not scanned, so its secrets cannot be covered.`);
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

export const redactedBoxes = (spec: ClipSpec): (Box & Range)[] =>
  findEdits(spec, 'redact').filter((edit) => 'x' in edit);

export const findSearches = (spec: ClipSpec): (Search & { path?: KeyPath })[] =>
  findEdits(spec, 'redact').filter((edit) => !('x' in edit));

/** What a browser's take must follow for these edits. */
export function watchedFor(edits: readonly Edit[]): Watched {
  const searches = edits.filter((edit) => edit.kind === 'redact').filter((edit) => !('x' in edit)) as Search[];
  const texts = [...new Set(searches.flatMap(({ text }) => text ?? []))].sort();
  return { css: [], texts, secrets: searches.some(({ text }) => text === undefined) };
}
