import type { Box, Point, Size } from '../../../media/geometry.js';
import type { Arrow } from '../../../media/images/artwork.js';
import { clamp } from '../../model/index.js';
import type { Side } from './spelling.js';

/** A place for a label. Of those that are clear, the one with the least `dislike` is taken. */
export interface Spot {
  plate: Box;
  arrow?: Arrow;
  side?: Side;
  dislike: number;
}

const flip = ({ x, y }: Point): Point => ({ x: y, y: x });
const flipBox = (box: Box): Box => ({ ...flip(box), width: box.height, height: box.width });

/** A plate straight below the target (`way` 1) or above it (-1), moved sideways as far as it must to stay in `room`. */
function straight(
  target: Box,
  size: Size,
  room: Box,
  way: number,
  gap: number,
  em: number,
): Pick<Spot, 'plate' | 'arrow'> {
  const [middle, edge] = [Math.round(target.x + target.width / 2), way > 0 ? target.y + target.height : target.y];
  const x = clamp(middle - (size.width >> 1), room.x, room.x + room.width - size.width);
  const near = edge + way * gap;
  const inset = Math.min(Math.round(0.6 * em), size.width >> 1);
  const from = { x: clamp(middle, x + inset, x + size.width - inset), y: near };
  const to = { x: clamp(from.x, target.x, target.x + target.width), y: edge + way * Math.round(0.3 * em) };
  return {
    plate: { ...size, x, y: way > 0 ? near : near - size.height },
    arrow: { from, control: { x: from.x, y: (from.y + to.y) / 2 }, to },
  };
}

/** A plate off to one side, whose arrow leaves it level and turns towards the target. */
function curved(
  target: Box,
  size: Size,
  across: number,
  way: number,
  gap: number,
  em: number,
): Pick<Spot, 'plate' | 'arrow'> {
  const edge = way > 0 ? target.y + target.height : target.y;
  const to = { x: Math.round(target.x + target.width / 2), y: edge + way * Math.round(0.3 * em) };
  const level = edge + way * Math.max(gap + Math.round(0.5 * em), (size.height >> 1) + Math.round(0.5 * em));
  const from = { x: to.x + across * Math.round(1.7 * em), y: level };
  const plate = { ...size, x: across > 0 ? from.x : from.x - size.width, y: level - (size.height >> 1) };
  return { plate, arrow: { from, control: { x: to.x, y: level }, to } };
}

/** The places to try round a target, always in the same order. Some may be outside `room`. */
export function spotsRound(target: Box, size: Size, room: Box, em: number): Spot[] {
  // A label leans towards the middle of the picture, where it is least likely to be pushed out.
  const outward = (way: number, axis: 'x' | 'y', side: keyof Size): number =>
    way * (target[axis] + target[side] / 2 - room[axis] - room[side] / 2) > 0 ? 0.4 : 0;
  const beside = [1.7, 3.4, 5.6, 8].flatMap((distance, step) =>
    [1, -1].flatMap((way): Spot[] => {
      const gap = Math.round(distance * em);
      const [side, dislike] = [way > 0 ? 'below' : 'above', 2 * step + outward(way, 'y', 'height')] as const;
      const turned = straight(flipBox(target), flipBox({ x: 0, y: 0, ...size }), flipBox(room), way, gap, em);
      const { from, control, to } = turned.arrow as Arrow;
      return [
        ...[1, -1].map((across) => ({
          ...curved(target, size, across, way, gap, em),
          side,
          dislike: dislike + outward(across, 'x', 'width'),
        })),
        { ...straight(target, size, room, way, gap, em), side, dislike: dislike + 1 },
        {
          plate: flipBox(turned.plate),
          arrow: { from: flip(from), control: flip(control), to: flip(to) },
          side: way > 0 ? 'right' : 'left',
          dislike: 2 * step + 1 + outward(way, 'x', 'width'),
        },
      ];
    }),
  );
  // A target that fills the picture leaves only the edges, with nothing to point from.
  const x = room.x + ((room.width - size.width) >> 1);
  const edges = [room.y + room.height - size.height, room.y].map((y) => ({ plate: { ...size, x, y }, dislike: 60 }));
  return [...beside, ...edges];
}
