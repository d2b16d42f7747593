import type { Rate } from '../../media/probe/facts.js';
import { perSecond } from '../../media/probe/rate.js';
import { type Edit, outputRange, type Span, secondsAt, sourceFrames } from '../model/index.js';
import { time } from './fields.js';
import { clipKey, defineEdit, type Fade } from './kind.js';

declare module '../model/edit.js' {
  interface Edits {
    fade: {
      /** Seconds of the output. */ fadeIn?: number;
      fadeOut?: number;
    };
  }
}

/** A clip's fades, on the output's frames. */
function placeFades({ fadeIn = 0, fadeOut = 0 }: Edit<'fade'>, pieces: readonly Span[], rate: Rate): Fade[] {
  const { from, to } = outputRange(pieces);
  const length = (seconds: number): number => Math.min(to - from - 1, Math.ceil(seconds * perSecond(rate) - 1e-6));
  const fades: Fade[] = [
    { way: 'in', from, to: from + length(fadeIn) },
    { way: 'out', from: to - length(fadeOut), to },
  ];
  return fades.filter((each) => each.to > each.from);
}

function fadeFilters({ way, from, to }: Fade, rate: Rate): string[] {
  // The first frame of a fade in and the last of a fade out are black. A fade cannot start before 0, so time is shifted.
  const start = way === 'in' ? from : from - 1;
  const shift = Math.max(0, -start);
  const filter = `fade=t=${way}:st=${secondsAt(start + shift, rate).toFixed(6)}:d=${secondsAt(to - from, rate).toFixed(6)}`;
  return [`setpts=PTS+${shift}`, filter, `setpts=PTS-${shift}`];
}

export const fade = defineEdit('fade', {
  keys: {
    fade: clipKey(time, '--fade <time>', 'fade the picture and the sound in and out, over this long'),
    fadeIn: clipKey(time, '--fade-in <time>', 'fade in only'),
    fadeOut: clipKey(time, '--fade-out <time>', 'fade out only'),
  },
  onStills: true,
  read: ({ fade: both, fadeIn = both, fadeOut = both }) => [{ fadeIn, fadeOut }],
  check: null,
  time: null,
  video: ([edit]) => ({
    stage: 'result',
    alters: ({ pieces, rate }) => placeFades(edit, pieces, rate).flatMap((each) => sourceFrames(pieces, each)),
    draw({ pieces, rate }, { start, frames }) {
      const local = placeFades(edit, pieces, rate)
        .map(({ way, from, to }) => ({ way, from: from - start, to: to - start }))
        .filter(({ from, to }) => to > 0 && from < frames);
      return {
        changes: local.map(({ from, to }) => ({ from, to: to + 1 })),
        filters: () => local.flatMap((each) => fadeFilters(each, rate)),
      };
    },
  }),
  audio: ([edit]) => ({ fades: (pieces, rate) => placeFades(edit, pieces, rate) }),
  protects: null,
  lane: null,
});
