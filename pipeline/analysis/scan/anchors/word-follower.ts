import type { Box } from '../../../../media/geometry.js';
import { grown, overlap } from '../../../model/index.js';
import { changeBetween, type FrameChange, scrollsAt, toHaystack } from '../follow/follow.js';
import { candidatesIn, type Point } from '../follow/search.js';
import { likeness } from '../follow/template.js';
import { changedPart, cropped, type Frame } from '../screen/frame.js';
import type { LineImage } from '../screen/line-images.js';
import type { Snapshot } from '../screen/screen.js';
import { type Fit, fitAt, type Look, least, wholeLikeness } from './look.js';
import type { Seed, Seeds } from './seeds.js';

// Pixels alone cannot tell "Item 13" from "Item 18". So whatever looks like the words is followed, and a trail counts
// only if OCR read them somewhere along it.

interface Candidate extends Point {
  look: Look;
}

export interface Spot extends Box, Fit {
  look: Look;
}

/** One thing on screen, from frame to frame without a break. Each spot holds until the next, and the last until `end`. */
export interface Trail {
  spots: (Spot & { index: number })[];
  end?: number;
  seeds: Seed[];
}

const mostColumns = 3;
const faintChange = 12;

const isAt = (a: Point, b: Point, slack = 2): boolean => Math.abs(a.x - b.x) <= slack && Math.abs(a.y - b.y) <= slack;
/** Two looks of the same words differ in size by an underline or a cut edge. */
const coincide = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) <= 0.5 * a.height && Math.abs(a.y - b.y) <= 0.4 * Math.max(a.height, b.height);
const moveOf = (from: Point, to: Point): Point => ({ x: to.x - from.x, y: to.y - from.y });

/** In a lossy file, "Row 3" can pass for "Row 8", so a line has moved only if its old place has changed too. */
export function surelyMoved(from: Snapshot, to: Snapshot): FrameChange {
  const { moves } = changeBetween(from, to);
  return {
    from,
    to,
    moves: moves.filter(({ line }) => changedPart(from.frame, to.frame, line, line.image.contrast / 2)),
  };
}

const surroundingsOf = ({ x, y, width, height }: Box): Box => {
  const [left, top] = [Math.min(24 * height, x), Math.min(2 * height, y)];
  return { x: x - left, y: y - top, width: left + width + 12 * height, height: top + 3 * height };
};

/** Gives how alike the surroundings of another place are to those that a spot had, from 0 to 1. */
function surroundingsTest(before: Spot, { from, to }: FrameChange): (now: Point) => number {
  const box = surroundingsOf(before);
  let pixels: Frame | undefined;
  return (now) => {
    pixels ??= cropped(from.frame, box);
    const [x, y] = [box.x + now.x - before.x, box.y + now.y - before.y];
    return likeness({ ...before.look.template, pixels }, to.frame, x, y, { from: 0, to: box.width }, 0, box.height);
  };
}

/** How sure it is that a spot has become each of some others. 0 means that it has not. */
function successors(before: Spot, spots: readonly Spot[], change: FrameChange): number[] {
  const [scrolls, alike] = [scrollsAt(before, change), surroundingsTest(before, change)];
  const isFaint = (spot: Spot): boolean => spot.score < least.cell;
  return spots.map((now) => {
    const move = moveOf(before, now);
    const [far, bothWhole] = [Math.hypot(move.x, move.y), before.state === 'whole' && now.state === 'whole'];
    const sureness = (): number => (isFaint(before) && isFaint(now) ? 0.5 : alike(now));
    if (coincide(before, now) && !scrolls.some((scroll) => isAt(scroll, move))) {
      // One character has changed where it stands.
      if (bothWhole && Math.abs(before.worst - now.worst) > 0.12) return 0;
      const stays = scrolls.length === 0 || bothWhole || !changedPart(change.from.frame, change.to.frame, before);
      return stays ? sureness() + 0.01 : 0;
    }
    const scroll = scrolls.findIndex(({ x, y }) => coincide({ ...before, x: before.x + x, y: before.y + y }, now));
    // Most lines made the first move. The second is another pane's, or a mistake.
    if (scroll >= 0) return sureness() + (scroll === 0 ? 0.3 : 0.005);
    const isStraight = Math.min(Math.abs(move.x), Math.abs(move.y)) <= 2;
    if (isFaint(before) || isFaint(now) || far > (isStraight ? change.to.frame.length / 2 : 8 * before.height))
      return 0;
    const own = alike(now);
    return own > least.whole ? own - far / 1e5 : 0;
  });
}

/** Follows some words through the frames in which they were read. */
export class WordFollower {
  private readonly trails: Trail[] = [];
  private readonly looks: readonly Look[];
  private readonly seeds = new Map<number, Seed[]>();
  /** Where each look was read. Scrolling keeps it in its column. */
  private readonly columns = new Map<Look, Set<number>>();
  private readonly inLines = new WeakMap<LineImage, Candidate[]>();
  private open: { trail: Trail; spot: Spot }[] = [];

  constructor({ all, looks }: Seeds) {
    this.looks = looks;
    for (const seed of all) {
      this.seeds.set(seed.index, [...(this.seeds.get(seed.index) ?? []), seed]);
      const columns = this.columns.get(seed.look) ?? new Set();
      this.columns.set(seed.look, columns.size < mostColumns ? columns.add(seed.x) : columns);
    }
  }

  advance(now: Snapshot, change: FrameChange | undefined): void {
    const seeds = this.seeds.get(now.index) ?? [];
    // A table that scrolls by one row leaves the same word in the same place, so scrolling and the surroundings count too.
    const still = this.open.filter(
      ({ spot }) =>
        change &&
        !changedPart(change.from.frame, now.frame, surroundingsOf(spot), faintChange) &&
        scrollsAt(spot, change).length === 0,
    );
    const moving = this.open.filter((each) => !still.includes(each));
    const spots = this.spotsIn(
      now,
      change,
      moving.map(({ spot }) => spot),
      seeds,
    ).filter((spot) => !still.some((each) => coincide(each.spot, spot)));
    const links = change ? this.link(moving, spots, change) : new Map<Spot, Trail>();
    const going = new Set(links.values());
    for (const { trail } of moving) if (!going.has(trail)) trail.end = now.index;
    this.open = [...still];
    for (const spot of spots) {
      const trail = links.get(spot) ?? { spots: [], seeds: [] };
      if (trail.spots.push({ ...spot, index: now.index }) === 1) this.trails.push(trail);
      this.open.push({ trail, spot });
    }
    for (const seed of seeds) this.open.find(({ spot }) => coincide(spot, seed))?.trail.seeds.push(seed);
  }

  finish(): Trail[] {
    return this.trails;
  }

  private candidatesOnLines({ lines, frame }: Snapshot): Candidate[] {
    return lines.flatMap((line) => {
      const known =
        this.inLines.get(line.image) ??
        this.looks.flatMap((look) =>
          candidatesIn(look.template, toHaystack(line), frame, undefined, least.cell).map((at) => ({
            look,
            ...moveOf(line, at),
          })),
        );
      this.inLines.set(line.image, known);
      return known.map(({ look, x, y }) => ({ look, x: line.x + x, y: line.y + y }));
    });
  }

  /** Finds the words also where the pointer or artwork keeps them from being a line. */
  private candidatesInColumns(frame: Frame, before: Frame | undefined): Candidate[] {
    return this.looks.flatMap((look) => {
      const { template } = look;
      const [middle, whole] = [template.height >> 1, { from: 0, to: template.width }];
      return [...(this.columns.get(look) ?? [])].flatMap((x) => {
        const scores = frame.map((_, y) =>
          frame[y + middle] !== before?.[y + middle] &&
          likeness(template, frame, x, y, whole, middle, middle + 1) > 0.25
            ? wholeLikeness(look, frame, x, y)
            : 0,
        );
        return scores.flatMap((score, y) =>
          score >= least.touched && score >= Math.max(scores[y - 1] ?? 0, scores[y + 1] ?? 0) ? { look, x, y } : [],
        );
      });
    });
  }

  private spotsIn(
    now: Snapshot,
    change: FrameChange | undefined,
    moving: readonly Spot[],
    seeds: readonly Seed[],
  ): Spot[] {
    const spotAt = ({ look, x, y }: Candidate, covered = false): Spot[] => {
      const fit = fitAt(look, now.frame, x, y, covered);
      return fit ? [{ ...fit, look, x, y, width: look.template.width, height: look.template.height }] : [];
    };
    const expected = moving.flatMap((spot) => {
      if (!change) return [];
      const part = changedPart(change.from.frame, now.frame, grown(spot, 8 * spot.height), 60);
      const isUnderPointer =
        spot.width < 2.5 * spot.height && (!part || Math.max(part.width, part.height) < 6 * spot.height);
      const scrolled = scrollsAt(spot, change).flatMap(({ x, y }) =>
        spotAt({ look: spot.look, x: spot.x + x, y: spot.y + y }),
      );
      return [...spotAt(spot, isUnderPointer), ...scrolled];
    });
    const found = [...this.candidatesOnLines(now), ...this.candidatesInColumns(now.frame, change?.from.frame)].flatMap(
      (each) => spotAt(each),
    );
    const read = seeds.flatMap(
      ({ look, x, y, width, height }): Spot => ({
        look,
        x,
        y,
        width,
        height,
        state: 'whole',
        score: least.whole,
        worst: 1,
      }),
    );
    const rank = (spot: Spot): number =>
      spot.score - 0.03 * (this.looks.includes(spot.look) ? this.looks.indexOf(spot.look) : this.looks.length);
    const spots: Spot[] = [];
    for (const spot of [...[...expected, ...found].sort((a, b) => rank(b) - rank(a)), ...read])
      if (!spots.some((each) => coincide(each, spot) || (overlap(each, spot, -3) && !read.includes(spot))))
        spots.push(spot);
    return spots;
  }

  /** Pairs each trail with the spot that it has become. The surest pairs go first. */
  private link(moving: WordFollower['open'], spots: readonly Spot[], change: FrameChange): Map<Spot, Trail> {
    const pairs = moving.flatMap(({ trail, spot: before }) =>
      successors(before, spots, change).flatMap((sureness, index) =>
        sureness > 0 ? [{ trail, spot: spots[index] as Spot, sureness }] : [],
      ),
    );
    const [links, taken] = [new Map<Spot, Trail>(), new Set<Trail>()];
    for (const { trail, spot } of pairs.sort((a, b) => b.sureness - a.sureness)) {
      if (links.has(spot) || taken.has(trail)) continue;
      links.set(spot, trail);
      taken.add(trail);
    }
    return links;
  }
}
