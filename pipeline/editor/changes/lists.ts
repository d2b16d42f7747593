import { valueAt } from '../../../media/text/yaml-edit/data.js';
import type { DataPath, YamlEdit } from '../../../media/text/yaml-edit/types.js';

// A project may give a list as its only item, and a clip as its file's name. These edits spell them out first.

export const asList = (value: unknown): unknown[] => (value === undefined || value === null ? [] : [value].flat());

export function spellOutList(written: unknown, path: DataPath): YamlEdit[] {
  const value = valueAt(written, path);
  return Array.isArray(value) || asList(value).length === 0 ? [] : [{ kind: 'wrap', path }];
}

export function spellOutClip(written: unknown, clip: number): YamlEdit[] {
  const short = typeof asList(valueAt(written, ['clips']))[clip] === 'string';
  return [
    ...spellOutList(written, ['clips']),
    ...(short ? [{ kind: 'wrap' as const, path: ['clips', clip], key: 'file' }] : []),
  ];
}

/** Where a new item goes among these starts, so that a sorted list stays sorted. */
export const placeAmong = (starts: readonly number[], start: number): number =>
  starts.findLastIndex((each) => each <= start) + 1;

export const removeItem = (path: DataPath, index: number): YamlEdit[] => [
  { kind: 'remove', path: [...path, index] },
  { kind: 'prune', path },
];
