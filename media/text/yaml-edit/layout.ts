import { isCollection, isNode, isPair, isScalar } from 'yaml';

// Where things stand in a YAML text that ends with a line break.

export const startOf = (node: unknown): number =>
  isPair(node) ? startOf(node.key) : isNode(node) ? (node.range?.[0] ?? 0) : 0;

export const isEmptyNode = (node: unknown): boolean =>
  !isNode(node) || (isScalar(node) && node.range?.[0] === node.range?.[1]);

/** Just past the last character of a value, before any comment. */
export function endAt(text: string, node: unknown): number {
  if (isPair(node))
    return isEmptyNode(node.value) ? text.indexOf(':', endAt(text, node.key)) + 1 : endAt(text, node.value);
  if (isCollection(node) && !node.flow) return endAt(text, node.items.at(-1));
  return isNode(node) ? text.slice(0, node.range?.[1]).trimEnd().length : 0;
}

export const lineStart = (text: string, at: number): number => text.slice(0, at).lastIndexOf('\n') + 1;
export const nextLine = (text: string, at: number): number => text.indexOf('\n', at) + 1;
export const columnOf = (text: string, at: number): number => at - lineStart(text, at);
export const opensLine = (text: string, at: number): boolean => text.slice(lineStart(text, at), at).trim() === '';

/** A value on one line. Text is always quoted, so no character of it can mean anything. */
export function inline(value: unknown, json: boolean): string {
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, json)).join(', ')}]`;
  if (value && typeof value === 'object')
    return `{ ${Object.entries(value)
      .map(([key, item]) => inlinePair(key, item, json))
      .join(', ')} }`;
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export const inlinePair = (key: string, value: unknown, json: boolean): string =>
  `${json ? `"${key}"` : key}: ${inline(value, json)}`;

/** A value that is to replace `node`, in the same kind of quotes where that is safe. */
export function spelledLike(node: unknown, value: unknown, json: boolean): string {
  if (json || !isScalar(node) || typeof value !== 'string') return inline(value, json);
  if (node.type === 'PLAIN' && /^(?!null$)\w[\w.-]*([ :][\w.-]+)*$/i.test(value)) return value;
  return node.type === 'QUOTE_SINGLE' && /^[ -&(-~]*$/.test(value) ? `'${value}'` : inline(value, json);
}
