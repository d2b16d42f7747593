// A microphone's packets are stamped when they arrive, which is never early but can be very late. After a stall they
// come in a burst, and the lateness returns to what it was; if the device lost samples, it stays higher. So the least
// lateness among the packets that follow tells where a packet truly belongs.

export interface Arrival {
  /** Seconds on the take's clock. */
  time: number;
  samples: number;
}

/** A run of samples with none lost. Its offset, from the samples' own time to the take's, follows the device's drift. */
export interface ClockSegment {
  sample: number;
  offset: number;
  /** Seconds of offset gained with each sample. */
  drift: number;
}

export interface AudioClock {
  segments: ClockSegment[];
  /** Where the device lost samples, on the take's clock. */
  gaps: { time: number; seconds: number }[];
}

/** A smaller loss cannot be told from jitter, and is made up for by resampling. */
export const shortestGap = 0.03;
const lookaheadSeconds = 4;
/** A burst that the end of the take cuts off would look like a loss. */
const endSeconds = 0.25;

/** For each packet, the least lateness among those that arrive from it on, within the lookahead. */
function leastLateness(arrivals: readonly Arrival[], lateness: readonly number[]): number[] {
  return arrivals.map(({ time }, index) => {
    let least = Number.POSITIVE_INFINITY;
    for (let next = index; (arrivals[next]?.time ?? Number.NaN) <= time + lookaheadSeconds; next += 1)
      least = Math.min(least, lateness[next] ?? least);
    return least;
  });
}

/** Works out when each sample was heard, from when its packet arrived. */
export function recoverAudioClock(arrivals: readonly Arrival[], sampleRate: number): AudioClock {
  let total = 0;
  const lateness = arrivals.map(({ time, samples }) => {
    total += samples;
    return time - total / sampleRate;
  });
  const offsets = leastLateness(arrivals, lateness);
  const end = (arrivals.at(-1)?.time ?? 0) - endSeconds;
  const clock: AudioClock = { segments: [{ sample: 0, offset: offsets[0] ?? 0, drift: 0 }], gaps: [] };
  let sample = 0;
  for (const [index, { time, samples }] of arrivals.entries()) {
    const [offset = 0, previous = offset, segment] = [offsets[index], offsets[index - 1], clock.segments.at(-1)];
    if (time > end || !segment) break;
    const lost = offset - previous >= shortestGap;
    if (lost || sample - segment.sample >= lookaheadSeconds * sampleRate) {
      segment.drift = ((lost ? previous : offset) - segment.offset) / (sample - segment.sample);
      clock.segments.push({ sample, offset, drift: 0 });
    }
    if (lost) clock.gaps.push({ time: sample / sampleRate + previous, seconds: offset - previous });
    sample += samples;
  }
  return clock;
}
