import { audioParts } from '../../edits/index.js';
import { type Clip, clipPieces, type Range, sampleAt, type Timeline, transitionFrames } from '../../model/index.js';
import { type AudioRun, declickSeconds, type Ramp, runLength } from '../plan.js';

/** Silences these seconds of the output. A mute eases in and out just outside its range, so that it does not click. */
export function muteRamps(mutes: readonly Range[], sampleRate: number): Ramp[] {
  const edge = Math.round(declickSeconds * sampleRate);
  return mutes.flatMap((range) => {
    const [from, to] = [Math.floor(range.from * sampleRate), Math.ceil(range.to * sampleRate)];
    return [
      { from: from - edge, to: from, start: 1, end: 0 },
      { from, to, start: 0, end: 0 },
      { from: to, to: to + edge, start: 0, end: 1 },
    ];
  });
}

export const fadeRamp = (way: 'in' | 'out', range: Range, curve?: Ramp['curve']): Ramp => ({
  ...range,
  start: Number(way === 'out'),
  end: Number(way === 'in'),
  curve,
});

/** A clip's fades, and its halves of the transitions at its ends. */
export function fadeRamps({ spec }: Clip, index: number, timeline: Timeline, sampleRate: number): Ramp[] {
  const { rate } = timeline;
  const samples = ({ from, to }: Range): Range => ({
    from: sampleAt(from, rate, sampleRate),
    to: sampleAt(to, rate, sampleRate),
  });
  const fades = audioParts(spec, 'fades').flatMap((place) => place(clipPieces(timeline, index), rate));
  return [
    ...fades.map((fade) => fadeRamp(fade.way, samples(fade))),
    ...(['in', 'out'] as const).map((way) => fadeRamp(way, samples(transitionFrames(timeline, index)[way]), 'power')),
  ];
}

/** A run with those of the ramps that touch it. */
export function withRamps(run: Omit<AudioRun, 'ramps'>, ramps: readonly Ramp[]): AudioRun {
  const end = run.at + runLength(run);
  return { ...run, ramps: ramps.filter(({ from, to }) => to > from && to > run.at && from < end) };
}
