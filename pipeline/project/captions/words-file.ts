import * as z from 'zod';
import { formatVersion, optional, text } from '../../../fields/index.js';
import { readDataFile } from '../../../media/text/document.js';
import { jsonOrNothing } from '../../../media/text/json-line.js';
import { time } from '../../edits/index.js';
import { parseOrThrow } from '../../input/index.js';
import type { Word } from '../../model/index.js';
import { looksLikeCues } from './timed-blocks.js';

// What `transcribe` writes as JSON, and a user may correct.

const word = z
  .object({ text: optional(text), from: time, to: time })
  .refine(({ from, to }) => to >= from, { path: ['to'], error: 'is before "from". Correct the times.' })
  .refine((written) => 'text' in written, { path: ['text'], error: 'is missing. Add it.' });

const schema = z.object({ version: formatVersion, words: z.array(word) });

/** Tells our words from captions, and from the JSON that other programs leave beside a video. A slip in them must not hide them. */
export function looksLikeWords(content: string): boolean {
  const has = (key: string): boolean => new RegExp(`\\b${key}["']?\\s*:`).test(content);
  if (/^\s*\{\s*["']?(version|words)\b/.test(content) && has('version') && has('words')) return true;
  return /words["']?\s*:\s*\[\s*\{\s*["']?text\b/.test(content) && has('from') && !looksLikeCues(content);
}

export async function parseWords(content: string, file: string): Promise<Word[]> {
  // The reader of projects is slower, but bears a trailing comma and names the line of a fault.
  const byHand = async (): Promise<z.output<typeof schema>> => {
    const document = await readDataFile(file, 'invalid-input', undefined, Buffer.from(content));
    return parseOrThrow(schema, document.data, document);
  };
  const { words } = schema.safeParse(jsonOrNothing(content)).data ?? (await byHand());
  return words
    .flatMap(({ text: written, from, to }) => (written?.trim() ? [{ text: written, from, to }] : []))
    .sort((a, b) => a.from - b.from);
}

/** A word on each line, so that it is easy to correct. */
export function wordsJson(words: readonly Word[]): string {
  const lines = words.map(
    ({ text: written, from, to }) => `\n    { "text": ${JSON.stringify(written)}, "from": ${from}, "to": ${to} }`,
  );
  return `{\n  "version": 1,\n  "words": [${lines.join(',')}\n  ]\n}\n`;
}
