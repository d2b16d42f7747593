import { closest, distance } from 'fastest-levenshtein';
import type * as z from 'zod';

export type KeyPath = (string | number)[];

/** Something wrong at one key. The message continues a sentence that starts with the key. */
export interface KeyProblem {
  path: KeyPath;
  message: string;
}

export function keyName(path: KeyPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('');
}

export function listOr(items: readonly (string | number)[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items.join('');
}

export function quote(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'a group of keys';
  const text = String(value);
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** Words that people try, with ours. */
const synonyms = new Map(
  Object.entries({
    ...{ start: 'from', begin: 'from', end: 'to', stop: 'to', subtitles: 'captions', viewport: 'size', url: 'browser' },
    ...{ navigate: 'goto', open: 'goto', visit: 'goto', check: 'click', tap: 'click', fill: 'type', selector: 'css' },
    ...{ sleep: 'wait', pause: 'wait', assert: 'expect', highlight: 'outline' },
  }),
);

/** Advice for a word that is not among the known ones. */
export function suggest(word: string, known: readonly string[]): string {
  const start = word.slice(0, 40).toLowerCase();
  const ours = known.find((each) => each === synonyms.get(start));
  if (ours) return `Did you mean "${ours}"?`;
  const nearest = closest(start, [...known]);
  const near = distance(start, nearest.toLowerCase()) <= Math.max(2, start.length / 3);
  return near ? `Did you mean "${nearest}"?` : `Use ${listOr(known)}.`;
}

const kinds: Record<string, string> = { object: 'a group of keys', array: 'a list', string: 'text' };

function describe(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'is missing. Add it.';
  if (issue.code === 'invalid_type') {
    return `is ${quote(issue.input)}, but must be ${kinds[issue.expected] ?? `a ${issue.expected}`}.`;
  }
  if (issue.code === 'unrecognized_keys') return Object.keys((issue.inst as z.ZodObject).shape).join(' ');
  return `cannot be ${quote(issue.input)}.`;
}

function problemsOf(issue: z.core.$ZodIssue): KeyProblem[] {
  const path = issue.path as KeyPath;
  if (issue.code !== 'unrecognized_keys') return [{ path, message: issue.message }];
  // For this kind of issue, describe() passes the known keys along as the message.
  const known = issue.message.split(' ');
  return issue.keys.map((key) => ({ path: [...path, key], message: `is not a known key. ${suggest(key, known)}` }));
}

/** Parses data, giving either its value or everything that is wrong with it. */
export function parseWith<T>(schema: z.ZodType<T>, data: unknown): { value?: T; problems: KeyProblem[] } {
  const result = schema.safeParse(data, { error: describe });
  return result.success ? { value: result.data, problems: [] } : { problems: result.error.issues.flatMap(problemsOf) };
}
