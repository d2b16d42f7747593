import { hashData } from '../../../media/hash.js';
import type { Rate } from '../../../media/probe/facts.js';
import type { Layer, Overlay, Pose, Range, Sheet, Stretch } from '../../model/index.js';
import {
  changesOf,
  dealIntoLanes,
  edgeFrames,
  engineVersion,
  piecewise,
  placeFilter,
  within,
} from '../../model/index.js';
import { type Pixels, rescale } from './colour.js';

export const overlaysIn = (overlays: readonly Overlay[], stretch: Stretch): Overlay[] =>
  overlays
    .map((overlay) => ({ ...overlay, poses: within(overlay.poses, stretch) }))
    .filter(({ poses }) => poses.length > 0);

/** The frames at which an overlay comes, goes or changes, which a still screen must not drop. */
export const overlayChanges = (overlays: readonly Overlay[]): Range[] =>
  overlays.flatMap(({ poses }) => edgeFrames(poses));

/** The layout in which an image is laid over frames with these pixels. */
export function withAlpha(pixels: Pixels): Pixels {
  const format = pixels.matrix === 'rgb' ? 'rgba' : /444/.test(pixels.format) ? 'yuva444p' : 'yuva420p';
  return { ...pixels, format };
}

/** Filters that give the nth frame the opacity and the frame number of the nth step. */
export function timedSteps(steps: readonly { from: number; opacity?: number }[], { num, den }: Rate): string[] {
  const byStep = (value: (step: (typeof steps)[number], index: number) => number): string =>
    piecewise(
      'N',
      changesOf(
        steps.map((step, from) => ({ from, value: value(step, from) })),
        (each) => each.value,
      ),
    );
  // fade sets the alpha by a frame's time, so the opacity stands in for the time while it does.
  const faded = [
    'settb=1/1000',
    `setpts='${byStep(({ opacity = 1 }) => Math.round(1000 * opacity))}'`,
    'fade=t=in:st=0:d=1:alpha=1',
  ];
  return [
    ...(steps.some(({ opacity = 1 }) => opacity < 1) ? faded : []),
    `settb=${den}/${num}`,
    `setpts='N+${byStep(({ from }, index) => from - index)}'`,
  ];
}

export function sheetOf(cells: Sheet['cells'], standing?: boolean): Sheet {
  const essence = JSON.stringify(cells, (key, value: unknown) => (key === 'file' ? undefined : value));
  return { key: `${hashData([engineVersion, essence, standing])}.png`, cells, standing };
}

export const sheetSource = ({ key }: Sheet): string => `movie=${key}:f=png_pipe`;

const rgba: Pixels = { format: 'rgba', matrix: 'rgb', fullRange: true };

/** One overlay filter for poses that never coincide. Each image is decoded and converted once, however long it shows. */
function laneFilter(
  poses: readonly Pose[],
  standing: boolean | undefined,
  name: string,
  pixels: Pixels,
  rate: Rate,
): { filter: string; sheet: Sheet } {
  // With colour at half resolution an image can start only at an even pixel, so it gets a margin for the rest.
  const odd = (at: number): number => (standing || withAlpha(pixels).format !== 'yuva420p' ? 0 : at & 1);
  const placed = poses.map(({ artwork, x, y, ...pose }) => ({
    ...pose,
    cell: { artwork, margin: { width: odd(x), height: odd(y) } },
    x: standing ? `${x}-w/2` : x - odd(x),
    y: standing ? `${y}-h` : y - odd(y),
  }));
  const steps = changesOf(placed, ({ cell, opacity = 1 }) => [cell, opacity]);
  const firsts = changesOf([...steps.entries()], ([, { cell }]) => cell);
  const sheet = sheetOf(
    firsts.map(([, { cell }]) => cell),
    standing,
  );
  const starts = [
    ...firsts.map(([step], from) => ({ from, value: step })),
    { from: firsts.length, value: `N+${steps.length}` },
  ];
  // fps repeats each image for its steps, but releases it only when it sees a later one.
  const repeated = [
    'tpad=stop=2:stop_mode=clone',
    'settb=1',
    `setpts='${piecewise('N', starts)}'`,
    'fps=1',
    `trim=end_frame=${steps.length}`,
  ];
  const images = [
    sheetSource(sheet),
    ...rescale('w=iw:h=ih', rgba, withAlpha(pixels)),
    ...(steps.length > firsts.length ? repeated : []),
    ...timedSteps(steps, rate),
  ];
  const [under, over] = [`[under_${name}_{branch}]`, `[over_${name}_{branch}]`];
  return {
    filter: `null${under};${images.join(',')}${over};${under}${over}${placeFilter(placed, pixels.format, rate)}`,
    sheet,
  };
}

/** Filters that draw the overlays of some layers. An image needs no escaping, and no ffmpeg with a text library. */
export function overlayFilters(
  overlays: readonly Overlay[],
  drawn: readonly Layer[],
  pixels: Pixels,
  rate: Rate,
): { filters: string[]; sheets: Sheet[] } {
  const lanes = drawn.flatMap((layer) =>
    [false, true].flatMap((standing) => {
      const alike = overlays
        .filter((overlay) => overlay.layer === layer && (overlay.standing ?? false) === standing)
        .map(({ poses }) => ({ poses, from: poses[0]?.from ?? 0, to: poses.at(-1)?.to ?? 0 }));
      return dealIntoLanes(alike).map((lane, index) =>
        laneFilter(
          lane.flatMap(({ poses }) => poses),
          standing,
          `${layer}${Number(standing)}${index}`,
          pixels,
          rate,
        ),
      );
    }),
  );
  return {
    filters: lanes.length > 0 ? [...lanes.map(({ filter }) => filter), `format=${pixels.format}`] : [],
    sheets: lanes.map(({ sheet }) => sheet),
  };
}
