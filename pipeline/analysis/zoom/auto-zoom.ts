import type { Box, Size } from '../../../media/geometry.js';
import { limits } from '../../../media/limits.js';
import {
  besideSteps,
  findAutoZoom,
  replaceEdits,
  stepZooms,
  visibleBox,
  withRanges,
  type Zoom,
  zoomBounds,
} from '../../edits/index.js';
import { fitBox } from '../../model/geometry/box.js';
import { type Clip, clamp, isStill, type KeptRange, type PointerTrack } from '../../model/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import { measureMotion } from '../tighten/measure.js';
import { type Action, findActions } from './actions.js';
import { ease, planShots } from './shots.js';

/** A zoom enlarges at least this much, and what it shows fills at most this share of it. */
const [leastScale, mostFilled] = [1.25, 0.8];

/** A small recording has too few pixels to be doubled. */
const usualScale = ({ width, height }: Size): number => (Math.max(width, height) >= 1400 ? 2 : 1.6);

/** A kept range, and when it starts and ends for the viewer. */
interface Piece extends KeptRange {
  start: number;
  end: number;
}

/** A zoom has one `ease` in the source's time, so it stays among pieces of one speed. */
function piecesBySpeed({ ranges, source }: Clip): Piece[][] {
  const groups: Piece[][] = [];
  for (const range of ranges) {
    if (groups.at(-1)?.[0]?.speed !== range.speed) groups.push([]);
    const [start, to] = [groups.at(-1)?.at(-1)?.end ?? 0, Math.min(range.to, source.facts.duration)];
    groups.at(-1)?.push({ ...range, to, start, end: start + (to - range.from) / range.speed });
  }
  return groups;
}

function asPlayed(actions: readonly Action[], pieces: readonly Piece[]): Action[] {
  return actions.flatMap((action) => {
    const piece = pieces.find(({ from, to }) => action.to >= from && action.to < to);
    const played = (time: number): number => (piece ? piece.start + Math.max(0, time - piece.from) / piece.speed : 0);
    return piece ? [{ ...action, from: played(action.from), to: played(action.to) }] : [];
  });
}

function chooseZooms(clip: Clip, find: (room: Size) => Action[]): Zoom[] {
  const [frame, bounds] = [visibleBox(clip), zoomBounds(clip)];
  const roomAt = (scale: number): Size => ({
    width: (mostFilled * frame.width) / scale,
    height: (mostFilled * frame.height) / scale,
  });
  const regionOf = (box: Box): Box => {
    const scale = Math.min(
      usualScale(frame),
      mostFilled * Math.min(frame.width / box.width, frame.height / box.height),
    );
    const [width, height] = [frame.width / scale, frame.height / scale];
    return fitBox(frame, { x: box.x + (box.width - width) / 2, y: box.y + (box.height - height) / 2, width }, bounds);
  };
  const [actions, groups] = [find(roomAt(leastScale)), piecesBySpeed(clip)];
  const hundredths = (seconds: number): number => Number(seconds.toFixed(2));
  return groups.flatMap((pieces, group) => {
    const { speed = 1, end = 0 } = pieces.at(-1) ?? {};
    const sourceTime = (time: number, side: 'from' | 'to'): number => {
      const piece =
        pieces.findLast(({ start }) => (side === 'from' ? start <= time : start < time)) ?? (pieces[0] as Piece);
      return hundredths(Math.max(0, piece.from + (time - piece.start) * speed));
    };
    // A cut in mid-move would skip a part of it, so the move ends at the cut instead.
    const moveStart = (time: number): number =>
      (pieces.find(({ start }) => start > time && start < time + ease)?.start ?? time + ease) - ease;
    const shots = planShots(asPlayed(actions, pieces), roomAt(usualScale(frame)), roomAt(leastScale));
    // The clip may start or end zoomed in, but next to another speed the view is out.
    const starts = shots.map(({ from }) => (group === 0 ? moveStart(from) : Math.max(0, moveStart(from))));
    return shots.flatMap((shot, index): Zoom[] => {
      const [start = 0, pans] = [starts[index], shots[index + 1]?.from === shot.to];
      const stop = pans ? (starts[index + 1] ?? 0) : moveStart(Math.min(end, shot.to) - ease) + ease;
      const staysIn = !pans && group === groups.length - 1 && shot.to > end + ease;
      const [from, to] = [
        sourceTime(start, 'from'),
        staysIn ? Number.POSITIVE_INFINITY : sourceTime(stop, pans ? 'from' : 'to'),
      ];
      const lasts = staysIn || (from < to && stop - start >= (pans ? ease : 2 * ease));
      return lasts ? [{ ...regionOf(shot.box), from, to, ease: hundredths(ease * speed) }] : [];
    });
  });
}

/** Why a clip has no zooms. */
function nothingFound({ source }: Clip, track: PointerTrack | undefined): string {
  const sought = track?.recorded.includes('clicks') ? 'clicks or typing' : 'typing or changes';
  return `"zoom: auto" finds no ${sought} that stay in one part of ${source.name}, so it does not zoom. Zoom on a box or on words instead.`;
}

/** A clip whose `zoom: auto` has become zooms on boxes. */
export async function withAutoZooms(tasks: TaskGroup, clip: Clip): Promise<Clip> {
  const { spec, source } = clip;
  const edit = findAutoZoom(spec);
  if (!edit) return clip;
  const { video } = source.facts;
  const { note } = tasks.session;
  const isOwn = edit.track?.desktop.width === video.width && edit.track.desktop.height === video.height;
  const track = isOwn ? edit.track : undefined;
  if (edit.track?.recorded.length && !isOwn)
    note(
      `The pointer track is for a screen of another size than ${source.name}, so "zoom: auto" goes by where the picture changes.`,
    );
  const motion = isStill(spec) ? undefined : await measureMotion(tasks, source);
  const all = motion
    ? chooseZooms(clip, (room) => findActions(motion, track, { source: video, bounds: zoomBounds(clip), room }))
    : [];
  if (all.length === 0) note(nothingFound(clip, track));
  const longest = new Set(
    all.toSorted((a, b) => clamp(b.to - b.from, 0, 1e9) - clamp(a.to - a.from, 0, 1e9)).slice(0, limits.effects),
  );
  if (longest.size < all.length)
    note(
      `"zoom: auto" finds ${all.length} zooms in ${source.name}, and keeps the ${longest.size} longest, which is a clip's limit.`,
    );
  const ofSteps = stepZooms(spec);
  const found = besideSteps(
    all.filter((zoom) => longest.has(zoom)),
    ofSteps,
  );
  return withRanges({ ...clip, spec: replaceEdits(spec, 'zoom', [{ ...edit, found }, ...ofSteps]) });
}
