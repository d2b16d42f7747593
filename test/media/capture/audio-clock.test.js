import { expect, test } from 'vitest';
import { recoverAudioClock } from '../../../media/capture/audio-clock.js';
import { count } from '../../helpers/make.js';

/** Packets of 20 ms that arrive with some jitter. `heard` gives the time at which a packet's last sample was heard. */
const packets = (seconds, heard, arrive = (time) => time) =>
  count(1, 50 * seconds).map((index) => ({
    samples: 960,
    time: arrive(heard(index / 50) + ((index * 7) % 5) / 1000),
  }));

function timeOf({ segments }, seconds) {
  const { sample, offset, drift } = segments.findLast((each) => each.sample <= seconds * 48000);
  return seconds + offset + (seconds * 48000 - sample) * drift;
}

test('a burst after a stall is no loss', () => {
  const stalled = (time) => (time > 5 && time < 6.5 ? 6.5 : time);
  const clock = recoverAudioClock(
    packets(20, (time) => time + 1, stalled),
    48000,
  );
  expect(clock.gaps).toEqual([]);
  for (const time of [2, 4.5, 5.2, 19]) expect(timeOf(clock, time)).toBeCloseTo(time + 1, 2);
});

test('lost samples are a gap at their time', () => {
  const clock = recoverAudioClock(
    packets(20, (time) => time + (time > 8 ? 0.15 : 0)),
    48000,
  );
  expect(clock.gaps).toEqual([{ time: expect.closeTo(8, 1), seconds: expect.closeTo(0.15, 2) }]);
  expect([timeOf(clock, 7), timeOf(clock, 9)]).toEqual([expect.closeTo(7, 2), expect.closeTo(9.15, 2)]);
});

test.each([1.0003, 0.9997])('a device whose clock runs at %d of the true rate is followed for ten minutes', (rate) => {
  const clock = recoverAudioClock(
    packets(600, (time) => time * rate),
    48000,
  );
  expect(clock.gaps).toEqual([]);
  expect(timeOf(clock, 595)).toBeCloseTo(595 * rate, 2);
});
