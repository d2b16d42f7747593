import type * as z from 'zod';
import { colour, either, flag, list, listOr, optional, text, writtenPath } from '../../fields/index.js';
import { duration, type EditFiles, editKeys, type Fault, keyFaults } from '../edits/index.js';
import type { ClipSource, Script, Tour } from '../model/index.js';
import { type TourKeys, tourFaults, tourFields } from './tour/settings.js';

/** The keys of a clip that say where its frames come from. */
export const sourceFields = {
  file: optional(writtenPath),
  card: optional(text),
  image: optional(writtenPath),
  terminal: optional(writtenPath),
  browser: optional(writtenPath),
  depends: optional(
    either<string | string[]>((input) => (Array.isArray(input) ? list(writtenPath, 1000) : writtenPath)),
  ),
  strict: optional(flag),
  subtitle: optional(text),
  background: optional(colour),
  duration: optional(duration),
  ...tourFields,
};

type SourceKeys = z.output<z.ZodObject<typeof sourceFields>>;
type Kind = ClipSource['kind'];

/** Reads the files that a source names. */
export interface SourceFiles {
  locate: EditFiles['locate'];
  script(name: string, keys: { depends?: string[]; strict?: boolean }): Promise<Script>;
  tour(address: string, keys: TourKeys & { depends?: string[] }): Promise<Tour>;
}

const patternsOf = ({ depends }: SourceKeys): string[] | undefined =>
  depends === undefined ? undefined : [depends].flat();

/** Each kind of source has a key of its own name, and may have `more`. */
const sources: {
  [K in Kind]: {
    more: (keyof SourceKeys)[];
    faults?(written: SourceKeys): Iterable<Fault>;
    read(value: string, written: SourceKeys, files: SourceFiles): Promise<Extract<ClipSource, { kind: K | 'file' }>>;
  };
} = {
  file: { more: [], read: async (name, _, { locate }) => ({ kind: 'file', file: await locate(name) }) },
  terminal: {
    more: ['depends', 'strict'],
    read: async (name, written, { locate, script }) =>
      /\.(cast|json)$/i.test(name)
        ? { kind: 'file', file: await locate(name) }
        : { kind: 'terminal', ...(await script(name, { depends: patternsOf(written), strict: written.strict })) },
  },
  browser: {
    more: ['depends', ...(Object.keys(tourFields) as (keyof TourKeys)[])],
    faults: tourFaults,
    read: async (address, written, { tour }) => ({
      kind: 'browser',
      ...(await tour(address, { ...written, depends: patternsOf(written) })),
    }),
  },
  card: {
    more: ['subtitle', 'background', 'duration'],
    read: async (title, { subtitle, background, duration }) => ({
      kind: 'card',
      title,
      subtitle,
      background,
      duration,
    }),
  },
  image: {
    more: ['background', 'duration'],
    read: async (name, { background, duration }, { locate }) => ({
      kind: 'image',
      file: await locate(name),
      background,
      duration,
    }),
  },
};
const kinds = Object.keys(sources) as Kind[];

/** A clip's kind of source, and the keys that are left for its edits. */
function divide(written: SourceKeys): [Kind, Record<string, unknown>] {
  const kind = kinds.find((each) => written[each] !== undefined) ?? 'file';
  const own: string[] = [kind, ...sources[kind].more];
  return [kind, Object.fromEntries(Object.entries(written).filter(([key]) => !own.includes(key)))];
}

export function* clipFaults(written: SourceKeys): Generator<Fault> {
  const [kind, rest] = divide(written);
  const rival = kinds.find((each) => rest[each] !== undefined);
  if (written[kind] === undefined)
    return yield [['file'], 'is missing. Add it, or make the clip a "card", an "image", a "terminal" or a "browser".'];
  if (rival) return yield [[rival], `cannot go with "${kind}". Make it a clip of its own.`];
  yield* sources[kind].faults?.(written) ?? [];
  yield* keyFaults(rest, kind === 'card' || kind === 'image');
  for (const key of Object.keys(rest).filter((each) => rest[each] !== undefined && !(each in editKeys))) {
    const owners = kinds.filter((each) => sources[each].more.some((name) => name === key));
    const advice = key === 'start' ? 'Did you mean "from"?' : 'Remove it.';
    if (owners.length > 0) yield [[key], `is only for a ${listOr(owners)}. ${advice}`];
  }
}

/** A clip's source, and the keys that are left for its edits. */
export async function readSource(
  written: SourceKeys,
  files: SourceFiles,
): Promise<[ClipSource, Record<string, unknown>]> {
  const [kind, rest] = divide(written);
  return [await sources[kind].read(written[kind] ?? '', written, files), rest];
}
