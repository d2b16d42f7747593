import type { Box } from '../../../media/geometry.js';
import { perSecond } from '../../../media/probe/rate.js';
import { type PlacedClip, webcamOf } from '../../edits/index.js';
import type { Artwork, Clip, Overlay, Range, Stretch } from '../../model/index.js';
import {
  evenDown,
  fileClip,
  grown,
  lengthInFrames,
  onOutput,
  outputRange,
  piecesIn,
  withEasing,
  within,
} from '../../model/index.js';
import type { Chunk } from '../plan.js';
import type { Format } from './format.js';
import type { Inset } from './insets.js';

/** Where and when a clip's webcam shows in one output. */
interface Bubble {
  box: Box;
  radius: number;
  /** The frame of the recording's grid at which the webcam's file starts. */
  shift: number;
  /** On the output's frames. */
  shown: (Range & { opacity: number })[];
}

/** A webcam that stops at most this many seconds before the recording keeps its last frame, instead of leaving. */
const endGrace = 1;

export function planBubble({ spec, source, webcam, pieces, rate }: PlacedClip, format: Format): Bubble | undefined {
  const edit = webcamOf(spec);
  if (!edit || !webcam) return undefined;
  const shorter = Math.min(format.width, format.height);
  const side = Math.max(2, evenDown(edit.size * shorter));
  const margin = evenDown(Math.min(0.035 * shorter, (shorter - side) / 2));
  const x = edit.corner.endsWith('left') ? margin : evenDown(format.width - margin - side);
  const y = edit.corner.startsWith('top') ? margin : evenDown(format.height - margin - side);
  const shift = Math.round(edit.offset * perSecond(rate));
  const lasts = edit.offset + webcam.facts.duration >= source.facts.duration - endGrace;
  const own = { from: shift, to: lasts ? Number.POSITIVE_INFINITY : shift + lengthInFrames(webcam.facts, rate) };
  const whole = outputRange(pieces);
  return {
    box: { x, y, width: side, height: side },
    radius: edit.shape === 'round' ? side / 2 : Math.round(side / 8),
    shift,
    shown: withEasing(onOutput([own], pieces), perSecond(rate), [whole.from, whole.to]),
  };
}

/** The rim and the shadow beneath a webcam. */
export function rimOverlay({ box, radius, shown }: Bubble): Overlay {
  const margin = Math.ceil(box.width / 7);
  const { x, y, ...size } = grown(box, margin);
  const artwork: Artwork = { kind: 'rim', size, inner: { ...box, x: margin, y: margin }, radius };
  return { layer: 'webcam', poses: shown.map((range) => ({ ...range, x, y, artwork })) };
}

/** The middle of the webcam's picture, for the frames that a stretch shows of the recording. */
export function webcamInsets(
  placed: PlacedClip,
  stretch: Stretch,
  format: Format,
  encode: (clip: Clip, stretch: Stretch, format: Format) => Chunk,
): Inset[] {
  const [bubble, { webcam }] = [planBubble(placed, format), placed];
  const shown = within(bubble?.shown ?? [], stretch);
  const [from, to = 0] = [shown[0]?.from, shown.at(-1)?.to];
  if (!bubble || !webcam || from === undefined) return [];
  const { box, radius, shift } = bubble;
  const spans = piecesIn(stretch.spans, { from, to }).map((span) => ({
    from: Math.max(0, span.from - shift),
    to: Math.max(1, span.to - shift),
    at: span.at - from,
    frames: span.frames,
  }));
  const { width, height } = webcam.facts.video;
  const side = Math.max(2, evenDown(Math.min(width, height)));
  const square = { x: evenDown((width - side) / 2), y: evenDown((height - side) / 2), width: side, height: side };
  const clip = { spec: fileClip(webcam.file, [{ kind: 'crop', box: square }]), source: webcam, ranges: [] };
  const scaled = Math.min(side, box.width);
  const size = { width: box.width, height: box.height };
  return [
    {
      ...box,
      from,
      part: encode(
        clip,
        { spans, frames: to - from, start: 0 },
        { ...format, width: scaled, height: scaled, padding: 0 },
      ),
      opacities: shown.flatMap((range) => Array<number>(range.to - range.from).fill(range.opacity)),
      mask: { kind: 'mask', size, radius },
      mirror: webcamOf(placed.spec)?.mirror,
    },
  ];
}
