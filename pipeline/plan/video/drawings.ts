import type { Box, Size } from '../../../media/geometry.js';
import {
  accentOf,
  type Canvas,
  type PlacedClip,
  type VideoChange,
  videoChanges,
  visibleBox,
} from '../../edits/index.js';
import type { Clip, Note, Overlay, Range, Timeline } from '../../model/index.js';
import { clipPieces, mergeRanges, onOutput, overlap, touching } from '../../model/index.js';
import { planViews } from './effects.js';
import { type Format, pictureBox } from './format.js';
import { styleOverlays } from './style.js';
import { planBubble, rimOverlay } from './webcam.js';

/** In proportion to the picture, but larger in a small one, which is seldom enlarged to be watched. */
const emFor = ({ width, height }: Size): number =>
  Math.max(Math.sqrt(width * height) / 45, Math.min(19, Math.max(width, height) / 16, Math.min(width, height) / 4), 4);

function follower(placed: PlacedClip, picture: Size): Canvas['follow'] {
  let views: (Range & { box: Box })[] | undefined;
  return (places) => {
    views ??= planViews(placed, placed.pieces).map((view, index, all) => ({
      ...view,
      to: all[index + 1]?.from ?? Number.POSITIVE_INFINITY,
    }));
    return onOutput(places, placed.pieces).flatMap((place) =>
      touching(views ?? [], place)
        .filter(({ box }) => overlap(box, place))
        .map(({ from, to, box }) => {
          const across = (x: number): number => Math.round(((x - box.x) * picture.width) / box.width);
          const down = (y: number): number => Math.round(((y - box.y) * picture.height) / box.height);
          const [x, y] = [Math.min(across(place.x), picture.width - 1), Math.min(down(place.y), picture.height - 1)];
          const size = {
            width: Math.max(1, 1 - x, across(place.x + place.width) - x),
            height: Math.max(1, 1 - y, down(place.y + place.height) - y),
          };
          return { x, y, ...size, from: Math.max(from, place.from), to: Math.min(to, place.to) };
        }),
    );
  };
}

/** All that is drawn on each clip in one output, on the output's frames. */
export function planOverlays(
  clips: readonly Clip[],
  timeline: Timeline,
  format: Format,
  captions: readonly Overlay[],
  note: Note,
): Overlay[][] {
  const captioned = mergeRanges(captions.flatMap(({ poses }) => poses));
  return clips.map((clip, index) => {
    const placed = { ...clip, pieces: clipPieces(timeline, index), rate: format.rate };
    const picture = pictureBox(visibleBox(clip), format);
    // Captions are not drawn yet, so the room of two lines is kept for them.
    const band = { x: 0, y: Math.round(0.78 * format.height) - picture.y, width: picture.width, height: format.height };
    const bubble = planBubble(placed, format);
    const corner = bubble && { ...bubble.box, x: bubble.box.x - picture.x, y: bubble.box.y - picture.y };
    const canvas: Canvas = {
      width: picture.width,
      height: picture.height,
      em: emFor(picture),
      accent: accentOf(clip.spec),
      covered: [
        captioned.map((range) => ({ ...band, ...range })),
        mergeRanges(bubble?.shown ?? []).flatMap((range) => (corner ? { ...corner, ...range } : [])),
      ],
      follow: follower(placed, picture),
      note,
    };
    // Callouts can make way, so they draw after the edits whose places are fixed.
    const isFixed = ({ stage }: VideoChange): number => Number(stage === 'overlay');
    const changes = videoChanges(clip.spec).toSorted((a, b) => isFixed(b) - isFixed(a));
    return [
      ...changes.flatMap((change) => change.overlays?.(placed, canvas) ?? []),
      ...styleOverlays(clip, picture, format),
      ...(bubble ? [rimOverlay(bubble)] : []),
      ...captions,
    ];
  });
}
