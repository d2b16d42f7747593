import type { DataPath, YamlEdit } from './types.js';

type Holder = Record<string | number, unknown>;

export const valueAt = (data: unknown, path: DataPath): unknown =>
  path.reduce((value, step) => (value && typeof value === 'object' ? (value as Holder)[step] : undefined), data);

/** The data after an edit. The copy shares nothing, so a value that an alias repeats changes in one place only. */
export function editedData(data: unknown, edit: YamlEdit): unknown {
  const root: Holder = { data: JSON.parse(JSON.stringify(data)) };
  const path = ['data', ...edit.path];
  let holder = root;
  for (const [index, step] of path.slice(0, -1).entries()) {
    holder[step] ??= typeof path[index + 1] === 'number' ? [] : {};
    holder = holder[step] as Holder;
  }
  const [last = '', list] = [path.at(-1), Array.isArray(holder) ? (holder as unknown[]) : undefined];
  if (edit.kind === 'set') holder[last] = edit.value;
  else if (edit.kind === 'wrap') holder[last] = edit.key ? { [edit.key]: holder[last] } : [holder[last]];
  else if (edit.kind === 'insert') list?.splice(Number(last), 0, edit.value);
  else if (edit.kind === 'swap') list?.splice(Number(last), 0, ...list.splice(Number(last) + 1, 1));
  else if (list) list.splice(Number(last), 1);
  else delete holder[last];
  return root.data;
}

/** Data as a file gives it back: every value is text, and what is empty is absent. */
export function asRead(data: unknown): unknown {
  if (data === null || data === undefined) return undefined;
  if (typeof data !== 'object') return String(data);
  if (Array.isArray(data)) return data.length > 0 ? data.map(asRead) : undefined;
  const entries = Object.entries(data)
    .map(([key, value]) => [key, asRead(value)])
    .filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
