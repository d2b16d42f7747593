import * as z from 'zod';
import { either, list, text, writtenPath } from '../../fields/index.js';
import { limits } from '../../media/limits.js';
import { oneLine } from '../../media/text/one-line.js';
import { type ChapterStart, type ClipSpec, chaptersFromZero } from '../model/index.js';
import { time } from './fields.js';
import { clipKey, defineEdit, findEdits, type Written } from './kind.js';
import { type OnStep, takenStep } from './on-step.js';

declare module '../model/edit.js' {
  interface Edits {
    /** `origin` is absent where they stand in the project. */
    chapters: { starts: ChapterStart[]; origin?: 'file' | 'recording' } & OnStep;
  }
}

export const chapterTitle = text.refine((title) => title.trim() !== '', 'is empty. Give the chapter a title.');

const chapterList = list(z.strictObject({ at: time, title: chapterTitle }), limits.cuts);

export const chapters = defineEdit('chapters', {
  keys: {
    chapters: clipKey(
      either<string | z.output<typeof chapterList>>((input) => (typeof input === 'string' ? writtenPath : chapterList)),
      '--chapters <file>',
      'add chapters from lines such as "0:00 Intro"',
      'refused',
    ),
    chapter: clipKey(text, '--chapter <title>', 'start a chapter with the clip'),
  },
  onStills: true,
  async read({ chapter, chapters: given = [] }, files) {
    const first = { starts: chapter ? [{ from: 0, title: oneLine(chapter) }] : [] };
    if (!Array.isArray(given)) return [first, { starts: await files.chapters(given), origin: 'file' }];
    return [
      first,
      { starts: given.map(({ at, title }) => ({ from: at, title: oneLine(title) })).sort((a, b) => a.from - b.from) },
    ];
  },
  complete(edits, source, note, spec) {
    if (edits.every(({ starts }) => starts.length === 0))
      return source.facts.chapters?.length
        ? [{ kind: 'chapters', starts: source.facts.chapters, origin: 'recording' }]
        : [];
    return edits.flatMap((edit) => {
      if (edit.step === undefined)
        return edit.origin === 'file' ? { ...edit, starts: chaptersFromZero(edit.starts, source, note) } : edit;
      const taken = takenStep(edit, source, note, spec);
      // The moments before the first step belong to its chapter, unless another starts with the clip.
      const opens = edit.step === 0 && !edits.some(({ step, starts }) => step === undefined && starts[0]?.from === 0);
      return taken
        ? { ...edit, starts: edit.starts.map(({ title }) => ({ from: opens ? 0 : taken.from, title })) }
        : [];
    });
  },
  check: null,
  time: null,
  video: null,
  audio: null,
  protects: null,
  lane: null,
});

export const chapterStarts = (spec: ClipSpec): ChapterStart[] =>
  findEdits(spec, 'chapters')
    .flatMap(({ starts }) => starts)
    .sort((a, b) => a.from - b.from);

export type WrittenChapters = Written<typeof chapters.keys>;
