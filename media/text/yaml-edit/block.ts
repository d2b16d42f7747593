import { isMap, type Pair, type YAMLMap, type YAMLSeq } from 'yaml';
import { columnOf, endAt, inline, inlinePair, lineStart, nextLine, opensLine, startOf } from './layout.js';
import type { Splice } from './types.js';

// Splices for maps and lists that are laid out by indentation.

const indent = (width: number): string => ' '.repeat(width);

export function addBlockPair(text: string, map: YAMLMap, key: string, value: unknown): Splice {
  const [at, margin] = [nextLine(text, endAt(text, map)), indent(columnOf(text, startOf(map.items[0])))];
  // With an item on each line, a diff shows each edit by itself.
  const lines = Array.isArray(value)
    ? [`${key}:`, ...value.map((item) => `  - ${inline(item, false)}`)]
    : [inlinePair(key, value, false)];
  return [at, at, lines.map((line) => `${margin}${line}\n`).join('')];
}

export function removeBlockPair(text: string, pair: Pair): Splice {
  const [from, to] = [startOf(pair), nextLine(text, endAt(text, pair))];
  if (opensLine(text, from)) return [lineStart(text, from), to, ''];
  // The first key shares its line with a dash, which the next key takes over.
  const next = /^ +(?=[^\s#])/.exec(text.slice(to))?.[0].length;
  return next === columnOf(text, from) ? [from, to + next, ''] : [from - 1, to, '\n'];
}

function dashes({ srcToken }: YAMLSeq): number[] {
  if (srcToken?.type !== 'block-seq') return [];
  return srcToken.items.flatMap(({ start }) =>
    start.filter(({ type }) => type === 'seq-item-ind').map(({ offset }) => offset),
  );
}

/** An item's lines. The comments indented beneath it are its own, and `lead` is where those right above it start. */
function linesOf(
  text: string,
  list: YAMLSeq,
  index: number,
): { lead: number; from: number; to: number; column: number } {
  const dash = dashes(list)[index] ?? 0;
  const [from, column, end] = [
    lineStart(text, dash),
    columnOf(text, dash),
    nextLine(text, endAt(text, list.items[index])),
  ];
  const beneath = new RegExp(`^( {${column + 1},}#.*\\r?\\n)*`).exec(text.slice(end))?.[0] ?? '';
  let lead = from;
  while (lead > 0 && text.startsWith(`${indent(column)}#`, lineStart(text, lead - 1))) lead = lineStart(text, lead - 1);
  return { lead, from, to: end + beneath.length, column };
}

export function insertBlockItem(text: string, list: YAMLSeq, index: number, value: unknown): Splice {
  const neighbour = Math.max(0, index - 1);
  const { lead, to, column } = linesOf(text, list, neighbour);
  const [model, entries] = [list.items[neighbour], value && typeof value === 'object' ? Object.entries(value) : []];
  const asBlock = entries.length === 1 || (entries.length > 0 && isMap(model) && !model.flow);
  const item = asBlock
    ? entries.map(([key, each]) => inlinePair(key, each, false)).join(`\n${indent(column + 2)}`)
    : inline(value, false);
  const at = index === 0 ? lead : to;
  return [at, at, `${indent(column)}- ${item}\n`];
}

export function removeBlockItem(text: string, list: YAMLSeq, index: number): Splice {
  const { from, to } = linesOf(text, list, index);
  return [from, to, ''];
}

export function swapBlockItems(text: string, list: YAMLSeq, index: number): Splice {
  const [first, second] = [linesOf(text, list, index), linesOf(text, list, index + 1)];
  return [
    first.lead,
    second.to,
    text.slice(second.lead, second.to) + text.slice(first.to, second.lead) + text.slice(first.lead, first.to),
  ];
}

/** Makes a map the only item of a list. */
export function wrapBlockMap(text: string, map: YAMLMap): Splice {
  const [from, to] = [startOf(map.items[0]), endAt(text, map)];
  return [from, to, `- ${text.slice(from, to).replace(/\n(?= )/g, '\n  ')}`];
}
