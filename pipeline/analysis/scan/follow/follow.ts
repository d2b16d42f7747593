import type { Box } from '../../../../media/geometry.js';
import { overlap } from '../../../model/index.js';
import { changedPart, isBlank } from '../screen/frame.js';
import { type LineImage, margin } from '../screen/line-images.js';
import type { Line, Snapshot } from '../screen/screen.js';
import { cellsShowing, rowsShowing, surelyShows } from './evidence.js';
import { candidatesIn, type Haystack, type Point } from './search.js';
import { columnSignature, likeness, scaledTemplate, type Template } from './template.js';
import { cellCounts, correlation, mostOfIt } from './thresholds.js';

// Follows a match from one frame into the next or the one before; time has no direction here.

/** How far to look, in heights of the match: for lines that scroll with it, for itself, and for its zoomed line. */
const reach = { scroll: 20, upOrDown: 8, sideways: 16, zoom: 6, smoothMove: 3 };
/** The largest change, in heights of the match, that a key press, a cursor or the pointer makes. */
const touch = { width: 6, height: 2.5 };
/** Differences in brightness: one that is more than noise, and one that only new ink makes. */
const [faintContrast, strongContrast] = [12, 60];
const mostUnseen = 8;

/** A template at a place in a frame. */
export interface Placement extends Point {
  template: Template;
  /** Shared by all that is one finding. */
  track: Track;
  /** Its last move. */
  velocity?: Point;
  /** For how many changes it has only been presumed. */
  unseen?: number;
}

export interface Track {
  into?: Track;
  /** Most of its template has shown at some time. */
  sure?: boolean;
}

export const placedBox = ({ x, y, template: { width, height } }: Placement): Box => ({ x, y, width, height });

const signatures = new WeakMap<LineImage, Float32Array>();

export function toHaystack({ x, y, height, image }: Line): Haystack {
  const signature = signatures.get(image) ?? columnSignature(image.pixels.slice(margin - 1, margin + height + 1));
  signatures.set(image, signature);
  return { x: x - margin, y, height, signature };
}

export interface FrameChange {
  from: Snapshot;
  to: Snapshot;
  /** How lines that are in both frames moved, and where they were. */
  moves: (Point & { line: Line })[];
}

export function changeBetween(from: Snapshot, to: Snapshot): FrameChange {
  const places = new Map<LineImage, Line[]>();
  for (const line of from.lines === to.lines ? [] : to.lines)
    places.set(line.image, [...(places.get(line.image) ?? []), line]);
  const moves = from.lines.flatMap((line) => {
    const [there, another] = places.get(line.image) ?? [];
    return there && !another && (there.x !== line.x || there.y !== line.y)
      ? [{ x: there.x - line.x, y: there.y - line.y, line }]
      : [];
  });
  return { from, to, moves };
}

/** The moves of the text above and below a box, the commonest first. */
export function scrollsAt(box: Box, { moves }: FrameChange): Point[] {
  const votes = new Map<string, Point & { weight: number }>();
  for (const { x, y, line } of moves.filter((move) =>
    overlap({ ...move.line, y: box.y }, box, reach.scroll * box.height),
  )) {
    const weight = (votes.get(`${x},${y}`)?.weight ?? 0) + line.width / (4 + Math.abs(line.y - box.y) / box.height);
    votes.set(`${x},${y}`, { x, y, weight });
  }
  return [...votes.values()].sort((a, b) => b.weight - a.weight).slice(0, 2);
}

const movedBy = (placement: Placement, { x, y }: Point, unseen = 0): Placement => ({
  ...placement,
  x: placement.x + x,
  y: placement.y + y,
  velocity: { x, y },
  unseen,
});

/** Whether anything of it shows at a place where it is expected. */
export function partlyShows({ template, x, y }: Placement, { frame }: Snapshot): boolean {
  const { head, tail } = cellsShowing(template, frame, x, y);
  const rows = rowsShowing(template, frame, x, y);
  // In a few characters, one row of pixels matches by chance.
  return (
    head > 0 ||
    tail > 0 ||
    rows > (template.cells.length < cellCounts.followable ? 2 : 0) ||
    surelyShows(template, frame, x, y)
  );
}

/** Whether all that happened near it is as small as a key press, a cursor or the pointer, and left some of it. */
function isOnlyTouched(placement: Placement, { from, to }: FrameChange): boolean {
  const { x, y, width, height } = placedBox(placement);
  const around = { x: x - 8 * height, y: y - 2 * height, width: width + 16 * height, height: 5 * height };
  const part = changedPart(from.frame, to.frame, around, strongContrast);
  if (part && (part.width > touch.width * height || part.height > touch.height * height)) return false;
  return to.lines.some((line) => overlap(line, { x: x + 2, y, width: width - 4, height }, -1));
}

/** Searches up and down for its top or bottom rows, and sideways for its first or last characters. */
function slid(placement: Placement, { from, to: { frame } }: FrameChange): Placement | undefined {
  const { template, x, y } = placement;
  const { width, height, cells } = template;
  if (cells.length < cellCounts.followable) return undefined;
  // What was there before is something else.
  const isNew = (dx: number, dy: number): boolean =>
    changedPart(from.frame, frame, { x: x + dx, y: y + dy, width, height }) !== undefined;
  const upOrDown = (): Placement | undefined => {
    let best = { x: 0, y: 0, score: 0 };
    for (let dy = -reach.upOrDown * height; dy <= reach.upOrDown * height; dy += 1) {
      const score = rowsShowing(template, frame, x, y + dy, correlation.sureRow) / template.inked.length;
      if (score > best.score && isNew(0, dy)) best = { x: 0, y: dy, score };
    }
    return best.score > 0 ? movedBy(placement, best) : undefined;
  };
  const sideways = (): Placement | undefined => {
    let best = { x: 0, y: 0, score: 0 };
    // A single letter is known only near where a match that slides was heading.
    const [far, near] = [Math.min(width, reach.sideways * height), 2 * Math.abs(placement.velocity?.x ?? 0)];
    for (const [count, range] of [
      [3, far],
      [-3, far],
      [1, near],
      [-1, near],
    ] as const) {
      if (range === 0 || (Math.abs(count) === 1 && best.score > 0)) continue;
      const end = count > 0 ? cells.slice(0, count) : cells.slice(count);
      const cell = { from: end[0]?.from ?? 0, to: end.at(-1)?.to ?? 0 };
      for (let dx = -range; dx <= range; dx += 1) {
        const score = likeness(template, frame, x + dx, y, cell, 0, height);
        if (score > Math.max(correlation.sliver, best.score) && isNew(dx, 0)) best = { x: dx, y: 0, score };
      }
    }
    return best.score > 0 ? movedBy(placement, best) : undefined;
  };
  // In the last few letters of a match that is leaving sideways, a row of pixels matches by chance.
  return placement.velocity?.x ? (sideways() ?? upOrDown()) : (upOrDown() ?? sideways());
}

const zoomSteps = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7].map((power) => 1.025 ** power);

/** Searches the new lines nearby at other sizes. */
function zoomed(placement: Placement, { from, to }: FrameChange): Placement | undefined {
  const box = placedBox(placement);
  if (placement.template.cells.length < cellCounts.distinct) return undefined;
  const old = new Set(from.lines.map(({ image }) => image));
  const lines = to.lines
    .filter((line) => !old.has(line.image) && overlap(line, box, reach.zoom * box.height))
    .sort((a, b) => Math.abs(a.y - box.y) - Math.abs(b.y - box.y))
    .slice(0, 6);
  let best: { placement: Placement; count: number } | undefined;
  for (const factor of lines.length > 0 ? zoomSteps : []) {
    const template = scaledTemplate(placement.template, box.width * factor);
    for (const place of lines.flatMap((line) => candidatesIn(template, toHaystack(line), to.frame))) {
      const { count } = cellsShowing(template, to.frame, place.x, place.y);
      const enough = Math.min(cellCounts.piece, mostOfIt * template.cells.length);
      if (count >= enough && count > (best?.count ?? 0))
        best = { placement: { template, track: placement.track, ...place }, count };
    }
  }
  return best?.placement;
}

/** Whether a whole line of other text has scrolled to where a box is. */
function isTaken(box: Box, { moves }: FrameChange): boolean {
  return moves.some(({ x, y, line }) => {
    const there = { ...line, x: line.x + x, y: line.y + y };
    const shared = Math.min(there.x + there.width, box.x + box.width) - Math.max(there.x, box.x);
    return shared > 0.5 * box.width && overlap(there, box, -0.35 * box.height);
  });
}

/** Where a placement is after a change: nowhere, in one place, or in two if the frame is torn. `known` are those found there anyway. */
export function follow(placement: Placement, change: FrameChange, known: readonly Placement[]): Placement[] {
  const { from, to } = change;
  const { template, x, y, unseen = 0, velocity } = placement;
  const box = placedBox(placement);
  const scrolls = scrollsAt(box, change);
  const changed = (place: Box): boolean => changedPart(from.frame, to.frame, place, faintContrast) !== undefined;
  if (!changed(box) && !(unseen > 0 && scrolls.length > 0))
    return isBlank(from.frame, box) && isBlank(to.frame, box) ? [] : [{ ...placement }];

  const stays = surelyShows(template, to.frame, x, y) ? [{ ...placement, unseen: 0 }] : [];
  // What has not changed lies outside the part that scrolls.
  const expected = scrolls.map((move) => movedBy(placement, move)).filter((each) => changed(placedBox(each)));
  const moved = expected.find((each) => surelyShows(template, to.frame, each.x, each.y));
  // A few characters that are also where they were are more likely others than a torn frame.
  if (moved && template.cells.length < cellCounts.distinct) return [moved];
  if (moved || stays.length > 0) return [...stays, ...(moved ? [moved] : [])];
  const cut = expected.slice(0, 1).filter((each) => partlyShows(each, to));
  if (cut.length > 0) return cut;
  if (unseen === 0 && isOnlyTouched(placement, change)) return [{ ...placement }];
  // Without lines that moved alike, the nearest place at which it has turned up is where it went.
  const [nearest] = known
    .filter((each) => each.template === (template.original ?? template) && changed(placedBox(each)))
    .sort((a, b) => Math.hypot(a.x - x, a.y - y) - Math.hypot(b.x - x, b.y - y));
  const arrived =
    nearest && scrolls.length === 0
      ? [{ ...nearest, track: placement.track, velocity: { x: nearest.x - x, y: nearest.y - y } }]
      : [];
  const found =
    slid(placement, change) ?? (scrolls.length === 0 && arrived.length === 0 ? zoomed(placement, change) : undefined);
  if (found || arrived.length > 0) return [...arrived, ...(found ? [found] : [])];
  // Too little is visible to match, so assume the same velocity, while that place is in the part of the screen that moves.
  const move = scrolls[0] ?? velocity;
  const presumed = move && unseen < mostUnseen ? movedBy(placement, move, unseen + 1) : undefined;
  const isSmooth =
    scrolls[0] !== undefined ||
    (move !== undefined && Math.hypot(move.x, move.y) < reach.smoothMove * box.height && unseen < 3);
  return presumed && isSmooth && changed(placedBox(presumed)) && !isTaken(placedBox(presumed), change)
    ? [presumed]
    : [];
}
