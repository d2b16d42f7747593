import type * as z from 'zod';
import { parseWith } from '../../fields/index.js';
import { limits } from '../../media/limits.js';
import { clipSchema, outputSchema, type ProjectData } from './schema.js';
import { tourFields } from './tour/settings.js';

/** Parses a group of keys without those that are wrong, so that one fault hides no other. Undefined if it cannot do without them. */
function readableKeys<T>(schema: z.ZodType<T>, data: unknown): T | undefined {
  const { value, problems } = parseWith(schema, data);
  if (problems.length === 0 || typeof data !== 'object' || data === null) return value;
  const wrong = new Set(problems.map(({ path: [key] }) => key));
  return parseWith(schema, Object.fromEntries(Object.entries(data).filter(([key]) => !wrong.has(key)))).value;
}

/** Puts a harmless step in the place of each that is wrong, so that the files which the others name are still looked for. */
function withReadableSteps(clip: unknown): unknown {
  if (typeof clip !== 'object' || clip === null) return clip;
  const mended = Object.entries(clip).map(([key, value]) =>
    (key === 'steps' || key === 'setup') && Array.isArray(value)
      ? [key, value.map((step) => (tourFields[key].safeParse([step]).success ? step : { wait: '0' }))]
      : [key, value],
  );
  return Object.fromEntries(mended);
}

/** What can be read of a project that has problems. A clip or output that cannot be read leaves a hole, so the others keep their numbers. */
export function readableParts(data: unknown): {
  clips: (ProjectData['clips'][number] | undefined)[];
  outputs?: ProjectData['outputs'];
} {
  const { clips, outputs } = Object(data) as Record<string, unknown>;
  const entries = (list: unknown, most: number): unknown[] => [list ?? []].flat().slice(0, most);
  const readOutputs = entries(outputs, limits.outputs).map((entry) => readableKeys(outputSchema, entry));
  return {
    clips: entries(clips, limits.clips).map((entry) => readableKeys(clipSchema, withReadableSteps(entry))),
    // Outputs refer to each other, so they are checked only if none is missing.
    outputs: readOutputs.every((each) => each !== undefined) ? readOutputs : [],
  };
}
