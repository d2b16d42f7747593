import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type ParseOptions,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml';
import { type ErrorCode, problemsError } from '../errors.js';
import { displayPath } from '../files/paths.js';
import { limits } from '../limits.js';
import { decodeText, readText } from './decode.js';
import type { TextOptions } from './options.js';
import { cutValues } from './yaml-comments.js';

/** A YAML or JSON file. Its values are all text or null, so that `1.10` and `007` reach their readers as typed. */
export interface DataFile {
  file: string;
  data: unknown;
  /** The line of the key at `path`, or of the nearest key above it that is written. */
  lineOf(path: readonly (string | number)[]): number;
}

type Fault = [offset: number, message: string];

function depthFault(text: string): Fault | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?:^|\s)#.*|[[\]{}]|^[ ?-]{200}/gm)) {
    if (token === '[' || token === '{') depth += 1;
    if (token === ']' || token === '}') depth -= 1;
    if (depth > limits.documentDepth || /^[ ?-]{200}$/.test(token)) {
      return [index, `the nesting is deeper than the limit of ${limits.documentDepth} levels. Flatten it.`];
    }
  }
  return undefined;
}

function structureFaults(document: Document): Fault[] {
  const faults: Fault[] = [];
  let aliases = 0;
  visit(document, {
    Alias(_, node, parents) {
      const offset = node.range?.[0] ?? 0;
      if (parents.some((parent) => isNode(parent) && 'anchor' in parent && parent.anchor === node.source)) {
        faults.push([offset, `the alias *${node.source} is inside its own anchor. Write the value out.`]);
      }
      aliases += 1;
      if (aliases <= limits.aliases) return undefined;
      faults.push([offset, `there are more than the limit of ${limits.aliases} aliases. Write the values out.`]);
      return visit.BREAK;
    },
    // The parser's own check for repeated keys takes quadratic time.
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) faults.push([key.range?.[0] ?? 0, `"${key.value}" is given twice. Keep one.`]);
        seen.add(key.value);
      }
    },
  });
  return faults;
}

function syntaxFault({ code, message, pos }: YAMLError): Fault {
  const fixes: Record<string, string> = {
    BAD_DQ_ESCAPE: 'In double quotes a backslash starts an escape: write paths with / instead.',
    TAB_AS_INDENT: 'Indent with spaces.',
    BLOCK_AS_IMPLICIT_KEY: 'Put quotes around text that holds ": ", and check the indentation.',
    MULTIPLE_DOCS: 'Remove the second "---" and what follows it.',
  };
  const fix = fixes[code] ?? 'Check the indentation, quotes and brackets there.';
  return [pos[0], `this is not valid YAML or JSON (${message.split(/[;\n]/)[0]}). ${fix}`];
}

function offsetOf(document: Document, path: readonly (string | number)[]): number {
  let node: unknown = document.contents;
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const marker = pair?.key ?? node;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
  }
  return offset;
}

/** Text copied from a web page has no-break spaces in its indentation and after its keys. */
export const plainIndents = (text: string): string =>
  text.replace(/^[ \u00a0-]*(\w+:\u00a0)?/gm, (start) => start.replaceAll('\u00a0', ' '));

export function parseYaml(text: string, options: ParseOptions): Document {
  return parseDocument(text, {
    ...options,
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });
}

/** With `bytes`, they are read in place of what the file holds. */
export async function readDataFile(
  file: string,
  code: ErrorCode,
  options?: TextOptions,
  bytes?: Buffer,
): Promise<DataFile> {
  const text = plainIndents(
    await (bytes ? decodeText(bytes, file, options) : readText(file, options, limits.documentBytes)),
  );
  const refuse = (faults: Fault[]): never => {
    const problems = faults.slice(0, 50).map(([offset, message]) => {
      const line = text.slice(0, offset).split('\n').length;
      return { file, line, message: `${displayPath(file)}:${line}: ${message}` };
    });
    throw problemsError(code, problems);
  };
  const tooDeep = depthFault(text);
  if (tooDeep) refuse([tooDeep]);

  const lineCounter = new LineCounter();
  const document = parseYaml(text, { lineCounter });
  // Only the first syntax error is reported, because the later ones mostly follow from it.
  const faults = document.errors[0] ? [syntaxFault(document.errors[0])] : structureFaults(document);
  if (faults.length > 0) refuse(faults);
  for (const { key, value, comment, offset } of cutValues(document, text)) {
    const place = `${displayPath(file)}:${lineCounter.linePos(offset).line}`;
    options?.note?.(
      `${place}: ${key} is ${value ? `"${value}"` : 'empty'}, because "${comment}" is read as a comment. To keep that, put the whole text in quotes.`,
    );
  }
  try {
    const data: unknown = document.toJS({ maxAliasCount: 10 * limits.aliases });
    return { file, data, lineOf: (path) => lineCounter.linePos(offsetOf(document, path)).line };
  } catch (error) {
    return refuse([[0, `its aliases cannot be expanded (${(error as Error).message}). Write the values out.`]]);
  }
}
