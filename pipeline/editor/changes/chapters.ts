import { badInput } from '../../../media/errors.js';
import type { YamlEdit } from '../../../media/text/yaml-edit/types.js';
import type { ClipSpec } from '../../model/job.js';
import type { ChapterMark } from '../../model/text-tracks.js';
import { formatTime } from '../../model/timeline/time.js';
import type { ProjectData } from '../../project/schema.js';
import { placeAmong, removeItem, spellOutList } from './lists.js';
import type { ChangeOf } from './schema.js';

type WrittenClip = ProjectData['clips'][number];

/** A clip's chapters but for its own `chapter`, in the order in which they are written. */
export function listedChapters({ chapter, chapters }: WrittenClip, { marks = [] }: ClipSpec): ChapterMark[] {
  return Array.isArray(chapters)
    ? chapters.map(({ at, title }) => ({ from: at, title }))
    : marks.slice(chapter ? 1 : 0);
}

export function chapterEdits(
  change: ChangeOf<'add-chapter' | 'rename-chapter'>,
  written: unknown,
  entry: WrittenClip,
  spec: ClipSpec,
): YamlEdit[] {
  const { clip, title } = change;
  if (change.kind === 'rename-chapter' && change.index < 0) {
    const path = ['clips', clip, 'chapter'];
    return [title ? { kind: 'set', path, value: title } : { kind: 'remove', path }];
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
