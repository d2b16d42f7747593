/** A half-open range of seconds. `to` is Infinity where it runs to the end. */
export interface Range {
  from: number;
  to: number;
}

const decimal = String.raw`\d+(?:\.\d+)?`;
const withUnits = new RegExp(
  `^(?:(${decimal}) ?h)? ?(?:(${decimal}) ?m(?:in)?(?!s))? ?(?:(${decimal}) ?s(?:ecs?|econds?)?)? ?(?:(${decimal}) ?ms)?$`,
  'i',
);

export const timeAdvice = 'Write a time such as 90, 90.5, 1:30, 01:01:30.250, 1m30s or 500ms.';
export const rangeAdvice = 'Write a range such as 3:10-3:25, with the earlier time first.';

export function parseTime(written: string): number | undefined {
  const text = written.trim().replaceAll(',', '.');
  const clock = /^(?:(?:(\d+):)?(\d+):)?(\d*\.?\d+)$/.exec(text);
  const parts = clock ?? (text ? withUnits.exec(text) : null);
  if (!parts) return undefined;
  const [hours = 0, minutes = 0, seconds = 0, milliseconds = 0] = parts.slice(1).map((part) => Number(part ?? 0));
  if (clock && ((clock[2] && seconds >= 60) || (clock[1] && minutes >= 60))) return undefined;
  const total = Math.round((hours * 3600 + minutes * 60 + seconds + milliseconds / 1000) * 1e6) / 1e6;
  return total < 1e9 ? total : undefined;
}

export function parseRange(written: string): Range | undefined {
  const [start = '', end, extra] = written.split(/-->|[-–—−]|\.\.|\bto\b/).map((part) => part.trim());
  if (end === undefined || extra !== undefined) return undefined;
  const from = parseTime(start);
  const to = /^(end)?$/i.test(end) ? Number.POSITIVE_INFINITY : parseTime(end);
  return from !== undefined && to !== undefined && from < to ? { from, to } : undefined;
}

/** Seconds as people write them: 0:04, 12:07.250 or 1:01:30. */
export function formatTime(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const whole = Math.floor(milliseconds / 1000);
  const two = (value: number): string => String(value % 60).padStart(2, '0');
  const minutes = Math.floor(whole / 60);
  const fraction = milliseconds % 1000 === 0 ? '' : `.${String(milliseconds % 1000).padStart(3, '0')}`;
  return `${minutes >= 60 ? `${Math.floor(minutes / 60)}:${two(minutes)}` : minutes}:${two(whole)}${fraction}`;
}

export function formatRange({ from, to }: Range): string {
  return `${formatTime(from)}-${Number.isFinite(to) ? formatTime(to) : 'end'}`;
}
