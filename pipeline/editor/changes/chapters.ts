import { badInput } from '../../../media/errors.js';
import type { YamlEdit } from '../../../media/text/yaml-edit/types.js';
import { findEdits, type WrittenChapters } from '../../edits/index.js';
import { type ChapterStart, type ClipSpec, formatTime } from '../../model/index.js';
import { placeAmong, removeItem, spellOutList } from './lists.js';
import type { ChangeOf } from './schema.js';

/** A clip's chapters but for its own `chapter` and those of its steps, in the order in which they are written. */
export function listedChapters({ chapters }: WrittenChapters, spec: ClipSpec): ChapterStart[] {
  return Array.isArray(chapters)
    ? chapters.map(({ at, title }) => ({ from: at, title }))
    : findEdits(spec, 'chapters').flatMap(({ origin, starts }) => (origin ? starts : []));
}

/** The chapters that steps carry, each with the index that the page knows it by. */
export const stepChapters = (spec: ClipSpec): (ChapterStart & { index: number })[] =>
  findEdits(spec, 'chapters').flatMap(({ step, starts }) =>
    step === undefined ? [] : starts.map((start) => ({ ...start, index: -2 - step })),
  );

export function chapterEdits(
  change: ChangeOf<'add-chapter' | 'rename-chapter'>,
  written: unknown,
  entry: WrittenChapters,
  spec: ClipSpec,
): YamlEdit[] {
  const { clip, title } = change;
  if (change.kind === 'rename-chapter' && change.index < 0) {
    const [steps, onStep] = [['clips', clip, 'steps'], change.index < -1];
    if (onStep && !stepChapters(spec).some(({ index }) => index === change.index))
      throw badInput('That chapter is no longer in the project.');
    const path = [...(onStep ? [...steps, -2 - change.index] : ['clips', clip]), 'chapter'];
    return [
      ...(onStep ? spellOutList(written, steps) : []),
      title ? { kind: 'set', path, value: title } : { kind: 'remove', path },
    ];
  }
  const [path, listed] = [['clips', clip, 'chapters'], listedChapters(entry, spec)];
  // Only the project is ever written, so chapters from a file or from the recording move into it.
  const start: YamlEdit[] = Array.isArray(entry.chapters)
    ? spellOutList(written, path)
    : [
        { kind: 'remove', path },
        ...listed.map(
          ({ from, title }, index): YamlEdit => ({
            kind: 'insert',
            path: [...path, index],
            value: { at: formatTime(from), title },
          }),
        ),
      ];
  if (change.kind === 'add-chapter')
    return [
      ...start,
      {
        kind: 'insert',
        path: [
          ...path,
          placeAmong(
            listed.map(({ from }) => from),
            change.at,
          ),
        ],
        value: { at: formatTime(change.at), title },
      },
    ];
  if (!listed[change.index]) throw badInput('That chapter is no longer in the project.');
  return [
    ...start,
    ...(title
      ? [{ kind: 'set' as const, path: [...path, change.index, 'title'], value: title }]
      : removeItem(path, change.index)),
  ];
}
