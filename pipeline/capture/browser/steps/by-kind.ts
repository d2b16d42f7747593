import type { TourStep } from '../../../model/index.js';
import type { Cue, CueOf } from '../cue.js';
import { glanceSeconds, pauses } from '../pace.js';
import type { Stage } from '../stage.js';
import { playModule } from './module.js';
import { playExpect, playGoto } from './pages.js';
import { playClick, playDrag, playHover, playScroll } from './pointing.js';
import { playSelect } from './select.js';
import { playPress, playType } from './typing.js';
import { playUpload } from './upload.js';

/** `acts` marks the steps after which the viewer needs a moment to see what they did. */
const kinds: { [Kind in TourStep['kind']]: { play(cue: CueOf<Kind>): Promise<void>; acts: boolean } } = {
  goto: { play: playGoto, acts: true },
  click: { play: playClick, acts: true },
  hover: { play: playHover, acts: false },
  type: { play: playType, acts: true },
  press: { play: playPress, acts: true },
  select: { play: playSelect, acts: true },
  scroll: { play: playScroll, acts: true },
  drag: { play: playDrag, acts: true },
  upload: { play: playUpload, acts: true },
  wait: { play: ({ stage, step }) => stage.hold(step.seconds), acts: false },
  expect: { play: playExpect, acts: false },
  script: { play: playModule, acts: false },
};

const pageText = async ({ film, page }: Stage): Promise<string> =>
  film ? page.evaluate<string>('document.body?.innerText ?? ""').catch(() => '') : '';

export async function playStep(cue: Cue): Promise<void> {
  const { stage, step, next } = cue;
  const { play, acts } = kinds[step.kind] as { play(cue: Cue): Promise<void>; acts: boolean };
  // These two bring their own time, and what is expected may soon be gone again.
  const pausesAfter = acts && next?.kind !== 'expect' && next?.kind !== 'wait';
  const before = pausesAfter ? await pageText(stage) : '';
  await play(cue);
  if (pausesAfter) await stage.beat(pauses.after + glanceSeconds(before, await pageText(stage)));
  await cue.unmark();
}
