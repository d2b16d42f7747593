import type { Box, Point } from '../../../media/geometry.js';
import type { Arrow } from '../../../media/images/artwork.js';
import { clipped, contains, grown, overlap, type Pose, type Range, touching, union } from '../../model/index.js';
import type { Canvas } from '../kind.js';
import type { Callout } from './callout.js';
import { type Spot, spotsRound } from './label-spots.js';

/** Something that a label should keep clear of. `weight` is how much that matters. */
export type Obstacle = Box & Range & { weight: number };

/** The weight of a label's own target and of other labels, which it covers only where it has no other place. */
const forbidden = 100;
/** The costs, for each frame, of covering an obstacle of weight 1 and of being on another side than was asked for. */
const [covering, wrongSide] = [20, 50];
/** The cost of a jump to another place, in frames' worth of `dislike`. */
const jump = 1500;

const at = ({ x, y }: Point): Box => ({ x, y, width: 1, height: 1 });
const arrowBox = ({ from, control, to }: Arrow): Box => [from, control, to].map(at).reduce(union);

/** The obstacles that show at some time in a range. Each list is in order of time. */
const during = (lists: readonly Obstacle[][], range: Range): Obstacle[] =>
  lists.flatMap((list) => touching(list, range));

/** The cheapest choice at each step, where a change of choice costs `jump`. */
function cheapestPath(costs: readonly number[][]): number[] {
  const best = (totals: readonly number[]): number => totals.indexOf(Math.min(...totals));
  const totals: number[][] = [];
  for (const step of costs) {
    const before = totals.at(-1) ?? step.map(() => 0);
    const changing = Math.min(...before) + jump;
    totals.push(step.map((cost, choice) => cost + Math.min(before[choice] ?? 0, changing)));
  }
  const path: number[] = [];
  for (const step of totals.toReversed()) {
    const next = path.at(-1) ?? best(step);
    path.push((step[next] ?? 0) <= Math.min(...step) + jump ? next : best(step));
  }
  return path.reverse();
}

/** Places a label beside its target all through its time. It keeps to one side for as long as that is clear. */
export function labelPoses(
  { text, side }: Callout<'label'>,
  targets: readonly (Box & Range)[],
  colour: string,
  obstacles: readonly Obstacle[][],
  canvas: Canvas,
): { poses: Pose[]; taken: Obstacle[][]; crowded: boolean; em: number } {
  const picture = { x: 0, y: 0, width: canvas.width, height: canvas.height };
  const room = grown(picture, -Math.min(Math.round(0.5 * canvas.em), Math.min(picture.width, picture.height) >> 3));
  const inEms = { width: text.width + 1.2, height: text.height + 0.7 };
  const em = Math.min(canvas.em, (room.width - 1) / inEms.width, (0.6 * room.height) / inEms.height);
  const size = { width: Math.ceil(inEms.width * em), height: Math.ceil(inEms.height * em) };
  const life = { from: targets[0]?.from ?? 0, to: targets.at(-1)?.to ?? 0 };
  const near = obstacles.filter((list) => (list[0]?.from ?? life.to) < life.to && (list.at(-1)?.to ?? 0) > life.from);
  const options = targets.map((target) => {
    // A spotlight or an outline round the target is a fine place for its label.
    const apart = during(near, target).filter((other) => other.weight > 1 || !contains(other, target));
    const others = [{ ...target, weight: forbidden }, ...apart];
    const clash = ({ plate, arrow }: Spot): number =>
      others.reduce((sum, other) => {
        const crossed = arrow && other.weight >= forbidden && overlap(arrowBox(arrow), other);
        return sum + (overlap(plate, other, 0.15 * em) ? other.weight : crossed ? 2 : 0);
      }, 0);
    const visible = { ...target, ...clipped(target, picture) };
    return spotsRound(visible, size, room, em).map((spot) => ({
      ...spot,
      clash: contains(room, spot.plate) ? clash(spot) : 1e9,
    }));
  });
  const frames = ({ from, to }: Range): number => to - from;
  const path = cheapestPath(
    targets.map((target, index) =>
      (options[index] ?? []).map(
        (spot) =>
          frames(target) * (spot.dislike + covering * spot.clash + (side && spot.side !== side ? wrongSide : 0)),
      ),
    ),
  );
  const chosen = targets.flatMap(({ from, to }, index) => {
    const spot = options[index]?.[path[index] ?? 0];
    return spot ? [{ ...spot, from, to }] : [];
  });
  const poses = chosen.map(({ from, to, plate, arrow }): Pose => {
    // The margin holds the shadow and the arrow's head.
    const { x, y, width, height } = grown(arrow ? union(plate, arrowBox(arrow)) : plate, Math.ceil(0.75 * em) + 1);
    const local = <T extends Point>(point: T): T => ({ ...point, x: point.x - x, y: point.y - y });
    const own = arrow && { from: local(arrow.from), control: local(arrow.control), to: local(arrow.to) };
    return {
      from,
      to,
      x,
      y,
      artwork: { kind: 'label', size: { width, height }, text, plate: local(plate), arrow: own, em, colour },
    };
  });
  return {
    poses,
    em,
    taken: [
      chosen.map(({ from, to, plate }) => ({ ...plate, from, to, weight: forbidden })),
      chosen.flatMap(({ from, to, arrow }) => (arrow ? { ...arrowBox(arrow), from, to, weight: 2 } : [])),
    ],
    crowded: chosen.some(({ plate, from, to }, index) => {
      const solid = [targets[index] as Box, ...during(near, { from, to }).filter(({ weight }) => weight >= forbidden)];
      return solid.some((box) => overlap(plate, box));
    }),
  };
}
