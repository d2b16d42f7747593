import { collect, cropBox, findEdits, mutedRanges, redactedBoxes, webcamOf } from '../../edits/index.js';
import {
  type Clip,
  contains,
  mergeRanges,
  narrationToSource,
  overlap,
  type Range,
  without,
} from '../../model/index.js';
import { activityIn, type Motion } from './activity.js';
import { analysisFps, type Change } from './changes.js';
import { audioRanges } from './silence.js';

/** A change to this share of the frame counts as something new to read. */
const bigChange = 0.01;
/** A cut shorter than this is a jolt that saves nothing. */
const leastSaving = 0.3;

/** What to shorten in a clip: the stretches that are silent and still, less their pauses. */
export function idleRanges(
  clip: Clip,
  motion: Motion,
  levels: readonly number[],
  webcamLevels: readonly number[] = [],
): Range[] {
  const { spec, source, ranges, narration, holds = [] } = clip;
  const { pause = 0.75, readingPause = 2, threshold } = findEdits(spec, 'tighten')[0] ?? {};
  const [crop, redactions] = [cropBox(spec), redactedBoxes(spec)];
  const { duration } = source.facts;
  const padded = ({ from, to }: Range, after = (2 * pause) / 3): Range => ({ from: from - pause / 3, to: to + after });
  const changed = new Map<number, number>();
  const isSeen = (change: Change): boolean => {
    const scale = source.facts.video.width / motion.width;
    // A reduced pixel at the edge of a patch may have changed only in part.
    const core = {
      x: (change.x + 1) * scale,
      y: (change.y + 1) * scale,
      width: (change.width - 2) * scale,
      height: (change.height - 2) * scale,
    };
    const time = change.frame / analysisFps;
    return (
      (!crop || overlap(crop, core, scale)) &&
      !redactions.some((box) => box.from < time && time < box.to && contains(box, core))
    );
  };
  for (const { frame, pixels } of activityIn(motion).filter(isSeen))
    changed.set(frame, (changed.get(frame) ?? 0) + pixels);
  const [mutes, offset] = [mutedRanges(spec), webcamOf(spec)?.offset ?? 0];
  const toSource = (range: Range): Range => narrationToSource(range, narration ? holds : []);
  const fromWebcam = audioRanges(webcamLevels, threshold).map(({ from, to }) => ({
    from: from + offset,
    to: to + offset,
  }));
  const busy = mergeRanges([
    ...[...changed].map(([frame, pixels]) => {
      const moment = { from: (frame - 1) / analysisFps, to: (frame + 1) / analysisFps };
      return padded(
        moment,
        pixels >= bigChange * motion.width * motion.height ? Math.max(pause, readingPause) : undefined,
      );
    }),
    ...audioRanges(levels, threshold)
      .flatMap((range) => without(range, mutes))
      .map((range) => padded(toSource(range))),
    ...fromWebcam.flatMap((range) => without(range, mutes)).map((range) => padded(range)),
    // What the author put at a time was meant to be seen.
    ...collect(spec, ({ protects }, edits) =>
      protects?.(edits, { pause, readingPause, start: ranges[0]?.from ?? 0, toSource }),
    ),
    // The first frame of a clip, or after a cut, is new to the viewer and needs a pause.
    ...ranges
      .filter(({ from }, index) => from !== ranges[index - 1]?.to)
      .map(({ from }) => ({ from, to: from + Math.max(pause, 0.25) })),
  ]);
  const hundredths = (time: number, round: (value: number) => number): number =>
    round(Number((time * 100).toFixed(3))) / 100;
  return mergeRanges(ranges)
    .flatMap(({ from, to }) => without({ from, to: Math.min(to, duration) }, busy))
    .filter(({ from, to }) => to - from >= leastSaving)
    .map(({ from, to }) => ({
      from: hundredths(from, Math.ceil),
      to: to === duration ? Number.POSITIVE_INFINITY : hundredths(to, Math.floor),
    }));
}
