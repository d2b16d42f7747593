import type { Box, Size } from '../../../media/geometry.js';
import { contains, overlap, type PointerTrack, type Range, union } from '../../model/index.js';
import { activityIn, type Motion } from '../tighten/activity.js';
import { analysisFps, type Change } from '../tighten/changes.js';

/** Something to look at, in the source's pixels. */
export interface Action extends Box, Range {
  /** `wide` is a change that no zoom could hold, such as scrolling. A `slight` one is not worth a zoom by itself. */
  kind: 'click' | 'typing' | 'change' | 'slight' | 'wide';
}

type Patch = Change & Range;

/** The least keys that make typing, and the most analysis frames between two of them. */
const typing = { keys: 4, pause: 12 };
/** The share of the frame that a change must cover to be more than slight. */
const notable = 0.004;

function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): T[][] {
  const groups = new Map<K, T[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

const boundsOf = (boxes: readonly Box[]): Box =>
  boxes.map(({ x, y, width, height }) => ({ x, y, width, height })).reduce(union);

/** Runs of small patches that advance along a row and leave ink behind. A pointer that moves along a row leaves none. */
function typedRuns(patches: readonly Patch[], pointer: number): Patch[][] {
  const runs: Patch[][] = [];
  let open: Patch[][] = [];
  for (const patch of patches.filter(({ width, height }) => height <= 1.5 * pointer && width <= 3 * pointer)) {
    open = open.filter((run) => patch.frame - (run.at(-1)?.frame ?? 0) <= typing.pause);
    const run = open.find((each) => {
      const last = each.at(-1) as Patch;
      const level =
        Math.abs(last.y + last.height / 2 - patch.y - patch.height / 2) < 0.35 * Math.max(last.height, patch.height);
      return (
        level && patch.frame > last.frame && patch.x >= last.x - pointer / 2 && patch.x <= last.x + last.width + pointer
      );
    });
    if (run) run.push(patch);
    else {
      runs.push([patch]);
      open.push(runs.at(-1) as Patch[]);
    }
  }
  return runs.filter((run) => {
    const sum = (value: (patch: Patch) => number): number => run.reduce((total, patch) => total + value(patch), 0);
    const light = sum((patch) => patch.light);
    // The share is small, since a block cursor's own move outweighs the letter that it leaves.
    const inking = run.filter((patch) => patch.light * Math.sign(light) > 0.025 * patch.weight);
    const advance = (inking.at(-1)?.x ?? 0) - (inking[0]?.x ?? 0);
    return (
      inking.length >= Math.max(typing.keys, 0.55 * run.length) &&
      advance >= 0.6 * pointer &&
      Math.abs(light) > 0.03 * sum(({ weight }) => weight)
    );
  });
}

/** Leaves out the parts of the frame that never rest, such as a webcam or an animation. */
function withoutRestless(patches: readonly Patch[], frame: Size, frameCount: number): Patch[] {
  const [side, cells] = [Math.max(frame.width, frame.height) / 12, [] as Box[]];
  for (let y = 0; y < frame.height; y += side)
    for (let x = 0; x < frame.width; x += side) cells.push({ x, y, width: side, height: side });
  const local = patches.filter(({ width, height }) => width * height < 0.15 * frame.width * frame.height);
  const restless = cells.filter(
    (cell) =>
      new Set(local.filter((patch) => overlap(cell, patch)).map((patch) => patch.frame)).size >
      Math.max(30, 0.4 * frameCount),
  );
  const isRestless = (patch: Patch): boolean =>
    patch.width * patch.height < 0.15 * frame.width * frame.height &&
    restless.some((cell) => overlap(cell, patch, side / 2));
  return patches.filter((patch) => !isRestless(patch));
}

interface Scene {
  source: Size;
  /** The part of the source that the clip shows. */
  bounds: Box;
  /** The most that a zoom can hold. */
  room: Size;
}

/** Where things happen, in order of time: what a track recorded, and for the rest, what the picture shows. */
export function findActions(
  motion: Motion,
  track: PointerTrack | undefined,
  { source, bounds, room }: Scene,
): Action[] {
  const scale = source.width / motion.width;
  // A pointer's size is not recorded, but it grows with the screen's.
  const pointer = Math.max(24, Math.max(source.width, source.height) / 60);
  const patches = activityIn(motion)
    .map((change): Patch => {
      const [x, y, width, height] = [change.x, change.y, change.width, change.height].map((value) => value * scale) as [
        number,
        number,
        number,
        number,
      ];
      return { ...change, x, y, width, height, from: (change.frame - 1) / analysisFps, to: change.frame / analysisFps };
    })
    .filter((patch) => overlap(bounds, patch))
    .map((patch) => {
      const [x, y] = [Math.max(patch.x, bounds.x), Math.max(patch.y, bounds.y)];
      const [right, bottom] = [
        Math.min(patch.x + patch.width, bounds.x + bounds.width),
        Math.min(patch.y + patch.height, bounds.y + bounds.height),
      ];
      return { ...patch, x, y, width: right - x, height: bottom - y };
    });
  const calm = withoutRestless(patches, source, motion.frameCount);
  const action = (kind: Action['kind'], parts: readonly Patch[]): Action => ({
    kind,
    ...boundsOf(parts),
    from: parts[0]?.from ?? 0,
    to: parts[0]?.to ?? 0,
  });
  // A pointer that moves changes few pixels, and takes away about as much light as it brings.
  const mayBePointer = ({ width, height, pixels, light, weight }: Patch): boolean =>
    Math.max(width, height) <= 2.5 * pointer ||
    (Math.max(width, height) <= 6 * pointer &&
      pixels * scale ** 2 <= 4 * pointer ** 2 &&
      Math.abs(light) < 0.5 * weight);
  const changes = groupBy(
    calm.filter((patch) => !mayBePointer(patch)),
    ({ frame }) => frame,
  ).map((parts) => {
    const { width, height } = boundsOf(parts);
    const area = parts.reduce((sum, part) => sum + part.width * part.height, 0) / (bounds.width * bounds.height);
    return action(width > room.width || height > room.height ? 'wide' : area >= notable ? 'change' : 'slight', parts);
  });
  const wide = changes.filter(({ kind }) => kind === 'wide');
  const wideTimes = new Set(wide.map(({ to }) => to));
  const quiet = patches.filter(({ to }) => !wideTimes.has(to));
  const inQuiet = new Set(calm);
  // Typing in one place for long enough looks restless too, but then its run is long.
  const runs = typedRuns(quiet, pointer).filter(
    (run) => run.length >= 3 * typing.keys || run.every((patch) => inQuiet.has(patch)),
  );
  const keys = runs.flat();
  const typedAt = (range: Range): Patch[] => {
    const isDuring = ({ from, to }: Range): boolean => from < range.to + 0.2 && to > range.from;
    if (keys.some(isDuring)) return keys.filter(isDuring);
    // Too few keys for a run. The commonest row among the small changes is where they went.
    const small = quiet.filter((patch) => isDuring(patch) && patch.height <= 2 * pointer && inQuiet.has(patch));
    const rows = groupBy(small, ({ y, height }) => Math.round((y + height / 2) / pointer));
    return rows.sort((a, b) => b.length - a.length)[0] ?? [];
  };
  const typed = track?.recorded.includes('keys') ? track.typing.flatMap(typedAt) : keys;
  const clicks = (track?.clicks ?? []).flatMap(({ time, x, y }): Action[] =>
    contains(bounds, { x, y, width: 0, height: 0 })
      ? [
          {
            kind: 'click',
            x: x - pointer,
            y: y - pointer,
            width: 2 * pointer,
            height: 2 * pointer,
            from: time,
            to: time,
          },
        ]
      : [],
  );
  return [
    ...clicks,
    ...typed.map((patch) => action('typing', [patch])),
    ...(track?.recorded.includes('clicks') ? wide : changes),
  ].sort((a, b) => a.from - b.from);
}
