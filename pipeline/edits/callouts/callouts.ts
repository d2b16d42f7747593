import { allOrProblems } from '../../../media/errors.js';
import { contains, formatBox, formatRange, frameAt, overlap } from '../../model/index.js';
import { outsideSource, overruns, sourceBox, sourceEnd } from '../checks.js';
import { cropBox } from '../crop.js';
import { clipKey, defineEdit, listed } from '../kind.js';
import { atElements } from '../on-step.js';
import { drawBlurs } from './blur.js';
import { calloutOverlays } from './overlays.js';
import { calloutList } from './spelling.js';

export const callouts = defineEdit('callouts', {
  keys: {
    callouts: clipKey(
      calloutList,
      '--callout <kind X,Y,WxH[@time-time]>',
      'draw an outline, a spotlight, a blur, "label WORDS" or "image FILE" at this box',
      'adds',
    ),
  },
  onStills: true,
  read: (written, files) =>
    allOrProblems(
      listed('callouts', written.callouts).map(async ({ draws, value, ...rest }) => {
        if (draws === 'label') return { ...rest, draws, text: await files.setText(value) };
        if (draws === 'image') return { ...rest, draws, image: await files.image(value, [...rest.path, 'image']) };
        return { ...rest, draws };
      }),
    ),
  complete: atElements,
  *check(edits, { source, spec }) {
    const crop = cropBox(spec);
    for (const { path = [], box, boxKey = 'box', ...edit } of edits) {
      if (overruns(edit, source))
        yield [path, `is for ${formatRange(edit)}, but ${sourceEnd(source)}. Use earlier times.`];
      if (edit.within && !overlap(sourceBox(source), edit.within))
        yield [[...path, 'within'], outsideSource(edit.within, source)];
      if (box && !contains(sourceBox(source), box)) yield [[...path, boxKey], outsideSource(box, source)];
      else if (box && crop && !overlap(crop, box))
        yield [
          [...path, boxKey],
          `is ${formatBox(box)}, which is outside the crop ${formatBox(crop)}. Count from the source's top left.`,
        ];
    }
  },
  time: null,
  video: (edits) => ({
    stage: 'blur',
    alters: ({ rate }) => edits.map(({ from, to }) => ({ from: frameAt(from, rate), to: frameAt(to, rate) })),
    draw: drawBlurs(edits.filter((edit) => edit.draws === 'blur')),
    overlays: (placed, canvas) => calloutOverlays(edits, placed, canvas),
  }),
  audio: null,
  // A callout is there to be looked at, but one that lasts all through says nothing about any moment.
  protects: (edits, { readingPause }) =>
    edits
      .filter(({ draws, from, to }) => draws !== 'blur' && (from > 0 || Number.isFinite(to)))
      .map(({ from, to }) => ({ from, to: Number.isFinite(to) ? to : from + readingPause })),
  lane: null,
});
