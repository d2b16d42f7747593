import * as z from 'zod';
import { optional, writtenPath } from '../../fields/index.js';
import type { ClipSpec, Edit, EditName, Note, Source } from '../model/index.js';
import type { EditFiles, EditKind, Fault, Key, SomeEdits } from './kind.js';
import { findEdits, replaceEdits } from './kind.js';
import * as kinds from './kinds.js';

const table: { [K in EditName]: EditKind<K> } = kinds;
/** Sorted, because loaders differ in the order of a module's exports. */
const names = (Object.keys(table) as EditName[]).sort();

/** Every key of a clip that belongs to an edit. */
export const editKeys: Record<string, Key> = Object.assign({}, ...names.map((name) => table[name].keys));

/** The schemas of those keys. `path` stands in for that of a file's name. */
export function editFields(path: z.ZodType<string> = writtenPath): Record<string, z.ZodType> {
  // A schema that is optional already has its own meaning for an empty value.
  const field = ({ schema }: Key): z.ZodType =>
    schema instanceof z.ZodOptional ? schema : optional(schema === writtenPath ? path : schema);
  return Object.fromEntries(Object.entries(editKeys).map(([name, key]) => [name, field(key)]));
}

type AnyWritten = Record<string, unknown>;

const givenKeys = (name: EditName, written: AnyWritten): string[] =>
  Object.keys(table[name].keys).filter((key) => written[key] !== undefined);

/** What is wrong with these keys together, before any file is opened. */
export function* keyFaults(written: AnyWritten, still: boolean): Generator<Fault> {
  for (const name of names) {
    const given = givenKeys(name, written);
    if (still && !table[name].onStills) for (const key of given) yield [[key], 'is only for a file. Remove it.'];
    else if (given.length > 0) yield* table[name].conflicts?.(written) ?? [];
  }
}

/** The edits that these keys stand for. `onError` may take over the failure to read the file that a key names. */
export async function readEdits(
  written: AnyWritten,
  files: EditFiles,
  onError?: (key: string, error: unknown) => void,
): Promise<Edit[]> {
  const all: Edit[][] = [];
  for (const kind of names) {
    const [key] = givenKeys(kind, written);
    try {
      if (key) all.push((await table[kind].read(written, files)).map((fields) => ({ ...fields, kind }) as Edit));
    } catch (error) {
      if (!key || !onError) throw error;
      onError(key, error);
    }
  }
  return all.flat();
}

/** Calls `use` for each kind of edit that a clip has, and joins what that gives. */
export function collect<T>(
  spec: ClipSpec,
  use: <K extends EditName>(kind: EditKind<K>, edits: SomeEdits<K>) => Iterable<T> | undefined,
): T[] {
  const from = <K extends EditName>(name: K): T[] => {
    const [first, ...rest] = findEdits(spec, name);
    return [...((first && use(table[name], [first, ...rest])) ?? [])];
  };
  return names.flatMap(from);
}

/** The clip with what only its source can tell, such as the times of its timecodes. */
export function completeEdits(spec: ClipSpec, source: Source, note: Note): ClipSpec {
  const complete = <K extends EditName>(before: ClipSpec, name: K): ClipSpec => {
    const edits = table[name].complete?.(findEdits(before, name), source, note, before);
    return edits ? replaceEdits(before, name, edits) : before;
  };
  return names.reduce(complete, spec);
}

export const markLists = names.flatMap((name) => table[name].lane?.list ?? []);
