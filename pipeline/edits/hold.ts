import * as z from 'zod';
import { list, quote } from '../../fields/index.js';
import { limits } from '../../media/limits.js';
import { formatTime, type Hold } from '../model/index.js';
import { endGrace, sourceEnd } from './checks.js';
import { duration, moment } from './fields.js';
import { clipKey, defineEdit, listed } from './kind.js';

declare module '../model/edit.js' {
  interface Edits {
    hold: Hold;
  }
}

/** Reads the text `DURATION@T` as the keys that it stands for. */
function holdKeys(input: unknown, context: z.core.$RefinementCtx): unknown {
  if (typeof input === 'object') return input;
  const [length, at, extra] = String(input).split('@');
  if (at !== undefined && extra === undefined) return { at, duration: length };
  context.issues.push({
    code: 'custom',
    input,
    message: `cannot be ${quote(input)}. Write how long and where: 2@0:12 or 2@end, or the keys "at" and "duration".`,
  });
  return z.NEVER;
}

export const hold = defineEdit('hold', {
  keys: {
    hold: clipKey(
      list(z.preprocess(holdKeys, z.strictObject({ at: moment, duration })), limits.effects),
      '--hold <duration@time>',
      'stand still this long on the frame at this time, or at the "end"',
      'adds',
    ),
  },
  onStills: true,
  read: (written) => listed('hold', written.hold),
  complete: (edits, { facts }) =>
    edits.map((edit) =>
      edit.at > facts.duration && edit.at <= facts.duration + endGrace ? { ...edit, at: facts.duration } : edit,
    ),
  *check(edits, { source, ranges }) {
    for (const { at, path = [] } of edits.filter((edit) => Number.isFinite(edit.at))) {
      const is = `is ${formatTime(at)}`;
      if (at > source.facts.duration)
        yield [[...path, 'at'], `${is}, but ${sourceEnd(source)}. Use an earlier time, or "end".`];
      else if (ranges.length > 0 && !ranges.some(({ from, to }) => from - 0.001 <= at && at <= to + 0.001))
        yield [[...path, 'at'], `${is}, which is cut from ${source.name}. Use a time that is kept, or "end".`];
    }
  },
  time: (edits) => ({ holds: edits }),
  video: null,
  audio: null,
  protects: (edits, { pause }) =>
    edits
      .filter(({ at }) => Number.isFinite(at))
      .map(({ at }) => ({ from: at - pause / 3, to: at + Math.max(0.25, pause / 3) })),
  lane: null,
});
