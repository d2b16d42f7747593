import type { YAMLMap, YAMLSeq } from 'yaml';
import { columnOf, endAt, lineStart, opensLine, startOf } from './layout.js';
import type { Splice } from './types.js';

// Splices for maps and lists in brackets, as all of JSON is.

type Collection = YAMLMap | YAMLSeq;

export function insertFlowItem(text: string, collection: Collection, index: number, item: string): Splice[] {
  const { items } = collection;
  if (items.length === 0) return [[startOf(collection) + 1, startOf(collection) + 1, item]];
  const start = startOf(items[Math.min(index, items.length - 1)]);
  const gap = opensLine(text, start) ? `\n${' '.repeat(columnOf(text, start))}` : ' ';
  if (index < items.length) return [[start, start, `${item},${gap}`]];
  const end = endAt(text, items.at(-1));
  // A comment after the last item stays on that item's line.
  const [rest, comma] = (gap !== ' ' && /^[ \t]*(,?)[ \t]*#[^\r\n]*/.exec(text.slice(end))) || [];
  if (!rest) return [[end, end, `,${gap}${item}`]];
  return [
    [end, end, comma ? '' : ','],
    [end + rest.length, end + rest.length, `${gap}${item}${comma}`],
  ];
}

export function removeFlowItem(text: string, { items }: Collection, index: number): Splice[] {
  const [from, to] = [startOf(items[index]), endAt(text, items[index])];
  const after = /^\s*,/.exec(text.slice(to))?.[0].length ?? 0;
  if (after > 0) {
    const [rest = ''] = (opensLine(text, from) && /^[ \t]*(#.*)?\r?\n/.exec(text.slice(to + after))) || [];
    return [
      rest
        ? [lineStart(text, from), to + after + rest.length, '']
        : [from, to + after + Number(text[to + after] === ' '), ''],
    ];
  }
  if (index === 0) return [[from, to, '']];
  // The last item takes the comma before it along, but not a comment that follows that comma.
  const before = endAt(text, items[index - 1]);
  const comma = text.indexOf(',', before);
  return text.slice(before, from).includes('#')
    ? [
        [comma, comma + 1, ''],
        [from, to, ''],
      ]
    : [[before, to, '']];
}

export function swapFlowItems(text: string, { items }: Collection, index: number): Splice[] {
  const pair = items.slice(index, index + 2);
  return pair.map((item, place) => [
    startOf(item),
    endAt(text, item),
    text.slice(startOf(pair[1 - place]), endAt(text, pair[1 - place])),
  ]);
}
