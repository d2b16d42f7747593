import { badInput } from '../../../media/errors.js';
import { valueAt } from '../../../media/text/yaml-edit/data.js';
import type { YamlEdit } from '../../../media/text/yaml-edit/types.js';
import { collect, findAutoZoom } from '../../edits/index.js';
import { type ClipSpec, formatBox, formatTime, type Range } from '../../model/index.js';
import type { MarkList } from '../protocol.js';
import { asList, placeAmong, removeItem, spellOutList } from './lists.js';
import type { ChangeOf } from './schema.js';

type MarkChange = ChangeOf<'add-mark' | 'change-mark' | 'remove-mark'>;

/** A list's items in their written order. In `redact`, searches stand among the boxes. */
export const listMarks = (spec: ClipSpec, list: MarkList): Range[] =>
  collect(spec, ({ lane }, edits) => (lane?.list === list ? lane.marks(edits) : []));

/** A redaction covers every frame that its range touches, so its times are rounded inward. */
function timeTexts({ list, from, to }: ChangeOf<'add-mark' | 'change-mark'>): { from?: string; to?: string } {
  const spell = (time: number, round: (value: number) => number): string =>
    formatTime(list === 'redact' ? round(Number((time * 1000).toFixed(3))) / 1000 : time);
  return {
    ...(from !== undefined && { from: spell(from, Math.ceil) }),
    ...(to !== undefined && { to: to === 'end' ? to : spell(to, Math.floor) }),
  };
}

function newItem(change: ChangeOf<'add-mark'>): unknown {
  const { list, box, speed, ease } = change;
  const { from, to } = timeTexts(change);
  if (list === 'speed') return { from, to, speed };
  if (!box) return `${from}-${to}`;
  if (ease !== undefined) return { ...box, from, to, ease };
  return change.from === 0 && to === 'end' ? formatBox(box) : `${formatBox(box)}@${from}-${to}`;
}

/** An item's text, with only the parts that changed spelt anew. */
function changedText(text: string, change: ChangeOf<'change-mark'>): string {
  const [place, times] = ['redact', 'zoom', 'speed'].includes(change.list) ? text.split('@') : [undefined, text];
  const [, start = '0:00', dash = '-', end = 'end'] =
    /^(.*?)(\s*(?:-->|[-–—−]|\.\.|\bto\b)\s*)(.*)$/.exec(times ?? '') ?? [];
  const { from, to } = timeTexts(change);
  const range = times === undefined && !from && !to ? undefined : `${from ?? start}${dash}${to ?? end}`;
  return [change.box ? formatBox(change.box) : (change.speed ?? place), range]
    .filter((part) => part !== undefined)
    .join('@');
}

/** `written` already has the clip as a map. */
export function markEdits(change: MarkChange, written: unknown, spec: ClipSpec): YamlEdit[] {
  const { clip, list } = change;
  const path = ['clips', clip, ...(list === 'keep' ? ['tighten'] : []), list];
  const marks = listMarks(spec, list);
  const items = asList(valueAt(written, path));
  if (list === 'zoom' && findAutoZoom(spec))
    throw badInput('This clip has "zoom: auto". To add to its zooms, replace that with those that a dry run prints.');
  const start: YamlEdit[] = [];
  if (list === 'keep' && typeof valueAt(written, path.slice(0, -1)) === 'string')
    start.push({ kind: 'set', path: path.slice(0, -1), value: {} });
  // `speed: 2` is short for one range over the whole clip.
  const bareSpeed = list === 'speed' && typeof valueAt(written, path) === 'string' && !String(items[0]).includes('@');
  start.push(
    ...(bareSpeed
      ? [
          { kind: 'wrap' as const, path, key: 'speed' },
          { kind: 'wrap' as const, path },
        ]
      : spellOutList(written, path)),
  );

  if (change.kind === 'add-mark')
    return [
      ...start,
      {
        kind: 'insert',
        path: [
          ...path,
          placeAmong(
            marks.map(({ from }) => from),
            change.from,
          ),
        ],
        value: newItem(change),
      },
    ];
  const [item, mark] = [items[change.index], marks[change.index]];
  if (!mark) throw badInput('That range is no longer in the project.');
  if (change.kind === 'remove-mark')
    return Array.isArray(valueAt(written, path)) ? removeItem(path, change.index) : [{ kind: 'remove', path }];
  if (typeof item === 'string' && !bareSpeed)
    return [...start, { kind: 'set', path: [...path, change.index], value: changedText(item, change) }];
  const keys = Object.entries({ ...timeTexts(change), ...change.box, speed: change.speed });
  const differing = keys.filter(([key, value]) => value !== undefined && value !== Reflect.get(mark, key));
  return [
    ...start,
    ...differing.map(([key, value]): YamlEdit => ({ kind: 'set', path: [...path, change.index, key], value })),
  ];
}
