import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTime, parseRange, parseTime } from '../../../pipeline/model/timeline/time.js';

test.each([
  ['90', 90],
  ['90.5', 90.5],
  ['90,5', 90.5],
  ['1:30', 90],
  ['75:00', 4500],
  ['01:01:30.250', 3690.25],
  ['00:00:01,500', 1.5],
  ['1m30s', 90],
  ['1h 2m', 3720],
  ['500ms', 0.5],
  [' 4 s ', 4],
])('reads the time %j', (text, seconds) => expect(parseTime(text)).toBe(seconds));

test.each(['', 'soon', '-5', '1:70', '1:60:00', '1:2:3:4', '1e3', '1..5', 'Infinity', '0x10'])(
  'refuses the time %j',
  (text) => {
    expect(parseTime(text)).toBeUndefined();
  },
);

test('reads ranges with any dash, and refuses backward ones', () => {
  for (const text of ['3:10-3:25', '3:10 – 3:25', '190..205', '3m10s to 3m25s'])
    expect(parseRange(text)).toEqual({ from: 190, to: 205 });
  expect(parseRange('5-end')).toEqual({ from: 5, to: Number.POSITIVE_INFINITY });
  for (const text of ['5', '5-5', '9-3', '1-2-3', '-5']) expect(parseRange(text)).toBeUndefined();
});

test('reads back every time that it prints', () => {
  fc.assert(
    fc.property(fc.nat(1e8), (milliseconds) => parseTime(formatTime(milliseconds / 1000)) === milliseconds / 1000),
    { seed: 2009 },
  );
});
