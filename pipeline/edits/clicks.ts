import { flag } from '../../fields/index.js';
import { perSecond } from '../../media/probe/rate.js';
import type { Click, Overlay, Pose, Range } from '../model/index.js';
import { contains, mergeRanges, sourceFrames } from '../model/index.js';
import { type Canvas, clipKey, defineEdit, type PlacedClip } from './kind.js';
import { redactedBoxes } from './redact/redact.js';
import { showings, type Tracked, trackFaults } from './tracked.js';

declare module '../model/edit.js' {
  interface Edits {
    clicks: Tracked;
  }
}

const rippleSeconds = 0.5;
/** In ems. */
const [firstRadius, lastRadius] = [0.45, 1.45];

const spotOf = ({ x, y }: Click) => ({ x, y, width: 1, height: 1 });

/** Where a hidden click lands could spell out a PIN. */
function shownClicks({ track }: Tracked, placed: PlacedClip): (Click & Range)[] {
  const hidden = redactedBoxes(placed.spec);
  const isHidden = (click: Click): boolean =>
    hidden.some((box) => box.from <= click.time && click.time < box.to && contains(box, spotOf(click)));
  return showings(track?.clicks ?? [], rippleSeconds, placed).filter((click) => !isHidden(click));
}

function ripple(click: Click & Range, { pieces, rate }: PlacedClip, { em, accent, follow }: Canvas): Overlay {
  const length = Math.max(1, Math.round(rippleSeconds * perSecond(rate)));
  const half = Math.ceil((lastRadius + 0.3) * em);
  // It ends at a cut, after which something else may be at its place.
  const frames = mergeRanges(sourceFrames(pieces, click)).slice(0, 1);
  const poses: Pose[] = [];
  for (const place of follow(frames.map((range) => ({ ...spotOf(click), ...range }))))
    for (let from = Math.max(place.from, click.from); from < Math.min(place.to, click.to); from += 1) {
      const progress = (from - click.from + 0.5) / length;
      const radius = Number((em * (lastRadius - (lastRadius - firstRadius) * (1 - progress) ** 3)).toFixed(1));
      poses.push({
        ...{ from, to: from + 1 },
        x: place.x + (place.width >> 1) - half,
        y: place.y + (place.height >> 1) - half,
        opacity: Number(Math.min(1, 1.6 * (1 - progress)).toFixed(2)),
        artwork: { kind: 'ripple', side: 2 * half, radius, double: click.button !== 'left', em, colour: accent },
      });
    }
  return { layer: 'click', poses };
}

export const clicks = defineEdit('clicks', {
  keys: { clicks: clipKey(flag, '--clicks', 'draw a ripple at each click that "record --clicks" stored') },
  onStills: false,
  read: async (written, files) => (written.clicks ? [{ track: await files.optionalPointerTrack() }] : []),
  complete: (edits, source) => edits.map((edit) => ({ ...edit, track: edit.track ?? source.browser?.track })),
  check: ([edit], { source }) => trackFaults('clicks', edit, source),
  time: null,
  video: ([edit]) => ({
    stage: 'overlay',
    alters: (placed) => shownClicks(edit, placed).flatMap((click) => sourceFrames(placed.pieces, click)),
    overlays(placed, canvas) {
      if (edit.track?.clicks.length === 0) canvas.note(`No click was made while ${placed.source.name} was recorded.`);
      return shownClicks(edit, placed)
        .map((click) => ripple(click, placed, canvas))
        .filter(({ poses }) => poses.length > 0);
    },
  }),
  audio: null,
  protects: ([{ track }]) => track?.clicks.map(({ time }) => ({ from: time - 0.25, to: time + rippleSeconds })) ?? [],
  lane: null,
});
