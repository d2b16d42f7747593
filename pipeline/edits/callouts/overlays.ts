import type { Box } from '../../../media/geometry.js';
import { glyphNotes } from '../../../media/text/glyph-note.js';
import { clamp, clipped, contains, grown, type Overlay, type Pose, type Range, sameBox } from '../../model/index.js';
import { type Canvas, type PlacedClip, placeName } from '../kind.js';
import { type Callout, easedFor, targetsOf } from './callout.js';
import { labelPoses, type Obstacle } from './labels.js';

type Target = Box & Range;

/** Words and elements have no margin of their own, where a box has the one that its user gave it. */
function withMargin(target: Target, { box }: Callout, { em }: Canvas): Target {
  const margin = box ? 0 : Math.round(clamp(0.35 * target.height, 0.15 * em, 0.6 * em));
  return { ...target, ...grown(target, margin) };
}

function outlinePose({ from, to, ...box }: Target, colour: string, { width, height, em }: Canvas): Pose {
  const [picture, half] = [{ x: 0, y: 0, width, height }, Math.max(1, Math.round(em / 16))];
  // The line runs just outside its box, or just inside the picture where the box touches the edge.
  const line = clipped(grown(box, half), grown(picture, contains(picture, box) ? -half : Math.round(em)));
  const whole = grown(line, 4 * half);
  const size = { width: whole.width, height: whole.height };
  return {
    from,
    to,
    x: whole.x,
    y: whole.y,
    artwork: { kind: 'outline', size, line: { ...line, x: 4 * half, y: 4 * half }, em, colour },
  };
}

function imagePose({ from, to, ...box }: Target, { image }: Callout<'image'>): Pose {
  const factor = Math.min(box.width / image.width, box.height / image.height);
  const side = (length: number): number => Math.max(1, Math.round(length * factor));
  const size = { width: side(image.width), height: side(image.height) };
  const [x, y] = [box.x + ((box.width - size.width) >> 1), box.y + ((box.height - size.height) >> 1)];
  return { from, to, x, y, artwork: { kind: 'image', size, image } };
}

/** Spotlights at the same time share one shade, or each would dim the other. */
function spotlightPoses(holes: readonly (Target & { opacity: number })[], { width, height, em }: Canvas): Pose[] {
  const edges = [...new Set(holes.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  const waiting = holes.toSorted((a, b) => b.from - a.from);
  let open: typeof waiting = [];
  return edges.flatMap((from, index) => {
    while (waiting.at(-1)?.from === from) open.push(...waiting.splice(-1));
    open = open.filter(({ to }) => to > from);
    const opacity = Math.max(...open.map((hole) => hole.opacity));
    const own = open.map(({ from: _, to: __, ...hole }) => ({ ...hole, opacity: hole.opacity / opacity }));
    const artwork = { kind: 'spotlight', size: { width, height }, holes: own, em } as const;
    return open.length > 0 ? [{ from, to: edges[index + 1] ?? from, x: 0, y: 0, opacity, artwork }] : [];
  });
}

/** Joins neighbours that look the same, as the two sides of a cut do. */
function joined<T extends Target & { opacity?: number }>(targets: readonly T[]): T[] {
  const runs: T[] = [];
  for (const target of targets) {
    const last = runs.at(-1);
    if (last?.to === target.from && sameBox(last, target) && last.opacity === target.opacity) last.to = target.to;
    else runs.push({ ...target });
  }
  return runs;
}

/** Each change of a shade over the whole picture costs nearly a keyframe, so a spotlight eases in three steps. */
const inSteps = <T extends { opacity: number }>(hole: T): T => ({
  ...hole,
  opacity: hole.opacity < 0.45 ? 0.35 : hole.opacity < 0.85 ? 0.7 : 1,
});

const mostNotes = 10;
/** In pixels. */
const leastReadable = 9;

export function calloutOverlays(callouts: readonly Callout[], placed: PlacedClip, canvas: Canvas): Overlay[] {
  const followed = callouts.map((callout) => ({
    callout,
    targets: joined(canvas.follow(targetsOf(callout, placed))).map((target) => withMargin(target, callout, canvas)),
  }));
  const obstacles: Obstacle[][] = [
    ...canvas.covered.map((boxes) => boxes.map((box) => ({ ...box, weight: 3 }))),
    ...followed.map(({ callout, targets }) =>
      callout.draws === 'blur' ? [] : targets.map((box) => ({ ...box, weight: 1 })),
    ),
  ];
  const [overlays, holes] = [[] as Overlay[], [] as (Target & { opacity: number })[]];
  const notes: string[] = [];
  for (const { callout, targets } of followed) {
    const [name, colour] = [placeName(placed.spec, callout.path), callout.colour ?? canvas.accent];
    const draw = (layer: Overlay['layer'], poses: Pose[]): number =>
      overlays.push({ layer, poses: easedFor(callout, placed, poses) });
    if (targets.length === 0) notes.push(`${name} never shows, because its time is cut or its place is out of view.`);
    else if (callout.draws === 'spotlight') holes.push(...joined(easedFor(callout, placed, targets).map(inSteps)));
    else if (callout.draws === 'outline')
      draw(
        'outline',
        targets.map((target) => outlinePose(target, colour, canvas)),
      );
    else if (callout.draws === 'image')
      draw(
        'image',
        targets.map((target) => imagePose(target, callout)),
      );
    else if (callout.draws === 'label') {
      const { poses, taken, crowded, em } = labelPoses(callout, targets, colour, obstacles, canvas);
      draw('label', poses);
      obstacles.push(...taken);
      if (crowded)
        notes.push(
          `${name} has no room that is clear of its box and of other labels. Shorten it, or use a smaller box.`,
        );
      if (em < leastReadable)
        notes.push(
          `${name} has text only ${Math.floor(em)} pixels high, to fit the picture. Shorten it, or show more of the recording.`,
        );
      notes.push(...glyphNotes(name, callout.text.missing));
    }
  }
  for (const text of notes.slice(0, mostNotes)) canvas.note(text);
  if (notes.length > mostNotes)
    canvas.note(`The callouts of ${placed.source.name} have ${notes.length - mostNotes} more such notes.`);
  return [...overlays, { layer: 'spotlight', poses: spotlightPoses(holes, canvas) }];
}
