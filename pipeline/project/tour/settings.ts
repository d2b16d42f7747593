import * as z from 'zod';
import { flag, measure, optional, parsedField, writtenPath } from '../../../fields/index.js';
import { limits } from '../../../media/limits.js';
import type { Fault } from '../../edits/index.js';
import { timeout } from './actions.js';
import { stepList } from './steps.js';
import { someText } from './targets.js';

export const usual = { size: { width: 1280, height: 720 }, scale: 1, fps: 30, timeout: 10 };

const leastSide = 100;

const size = parsedField(
  `Write WxH in CSS pixels, each from ${leastSide} to ${limits.frameSide}, such as 1280x720.`,
  (written) => {
    const [width = 0, height = 0] = /^(\d+)\s*[x×*]\s*(\d+)$/i.exec(written)?.slice(1).map(Number) ?? [];
    const fits = Math.min(width, height) >= leastSide && Math.max(width, height) <= limits.frameSide;
    return fits ? { width, height } : undefined;
  },
);

const locale = parsedField('Write a language tag, such as en-GB or de.', (written) => {
  const tag = written.replaceAll('_', '-');
  try {
    return /^[a-z]{2,3}(-|$)/i.test(tag) ? Intl.getCanonicalLocales(tag)[0] : undefined;
  } catch {
    return undefined;
  }
});

/** A day alone gets a time, because `Date` would read it as midnight in UTC, which is the day before in America. */
const date = parsedField('Write a day such as 2025-03-14, with a time if needed: 2025-03-14 09:30.', (written) => {
  const [, day, hour = '9', minute = '00', second = ':00', zone = ''] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d?):(\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:\d\d)?)?$/.exec(written) ?? [];
  const iso = `${day}T${hour.padStart(2, '0')}:${minute}${second}${zone}`;
  // Date takes February 30 for a day in March.
  return day && !Number.isNaN(Date.parse(iso)) && new Date(day).toISOString().startsWith(day) ? iso : undefined;
});

/** The keys of a clip that only a browser has. */
export const tourFields = {
  start: optional(someText('Give the command that runs the app.')),
  size: optional(size),
  scale: optional(
    measure({ advice: 'Give a factor from 1 to 4, such as 2.', min: 1, max: 4, units: [[/^[x×]$/i, 1]] }),
  ),
  fps: optional(
    measure({ advice: 'Give a whole number from 1 to 60.', min: 1, max: 60, whole: true, units: [[/^fps$/i, 1]] }),
  ),
  dark: optional(flag),
  locale: optional(locale),
  date: optional(date),
  timeout: optional(timeout),
  setup: optional(z.lazy(() => stepList(false))),
  steps: optional(z.lazy(() => stepList(true))),
  script: optional(writtenPath),
};

export type TourKeys = z.output<z.ZodObject<typeof tourFields>>;

export function* tourFaults({ size: page = usual.size, scale = usual.scale, ...written }: TourKeys): Generator<Fault> {
  if (written.script !== undefined && written.steps !== undefined)
    yield [['script'], 'cannot go with "steps". Make it one of them: "- script: FILE".'];
  const [width, height] = [Math.round(page.width * scale), Math.round(page.height * scale)];
  if (Math.max(width, height) > limits.frameSide)
    yield [
      ['scale'],
      `makes a video of ${width}x${height}, but a side can have at most ${limits.frameSide} pixels. Lower "scale" or "size".`,
    ];
}
