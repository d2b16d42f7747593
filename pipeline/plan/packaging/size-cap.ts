import { shortPath } from '../../../media/files/short-path.js';
import { hashData } from '../../../media/hash.js';
import { perSecond } from '../../../media/probe/rate.js';
import type { Preset } from '../../../presets/index.js';
import { type Job, type Machine, secondsAt } from '../../model/index.js';
import type { OutputPlan } from '../plan.js';
import type { Target } from '../steps/step.js';
import { planTarget } from '../targets.js';
import { sizeLadder } from './size-ladder.js';

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1000) / 1000} MB`;

/** The presets to try for a target that has a cap, from the best to the smallest. */
export function ladderFor({ spec, plan }: Target, maxBytes: number): Preset[] {
  const { rate, frames } = plan.timeline;
  return sizeLadder(
    spec.preset,
    perSecond(rate),
    (8 * maxBytes) / secondsAt(frames, rate),
    plan.expect.audio?.bitrate ?? 0,
  );
}

/** The key under which the cache remembers which preset of the ladder fits. */
export const sizeCapKey = (target: Target, maxBytes: number): string =>
  hashData(['size cap', target.plan.key, ladderFor(target, maxBytes), maxBytes]);

/** What a preset of the ladder gives up, such as "15 fps and a softer picture". */
export function sacrifices({ spec: { preset }, plan: full }: Target, chosen: Preset, fitted: OutputPlan): string {
  const fps = perSecond(fitted.timeline.rate);
  const softer = chosen.video.quality !== preset.video.quality || chosen.video.bitrate !== preset.video.bitrate;
  return [
    fps < perSecond(full.timeline.rate) && `${Number(fps.toFixed(2))} fps`,
    softer && 'a softer picture',
    fitted.audio?.key !== full.audio?.key && chosen.audio !== preset.audio && 'a lower sound bitrate',
  ]
    .filter(Boolean)
    .join(' and ');
}

/** A capped target with the preset that was found to fit. */
export function fittedTarget(job: Job, target: Target, maxBytes: number, chosen: Preset, machine: Machine): Target {
  const fitted = planTarget(job, target.clips, { ...target.spec, preset: chosen, maxSize: undefined }, machine);
  const { plan } = fitted;
  const lost = sacrifices(target, chosen, plan);
  const notes = lost ? [`To fit in ${megabytes(maxBytes)}, ${shortPath(machine.folder, plan.file)} has ${lost}.`] : [];
  const { rate, pieces } = plan.timeline;
  if (pieces.length > 1 && perSecond(rate) < perSecond(target.plan.timeline.rate))
    notes.push(
      `Cuts fall on whole frames, so those in ${shortPath(machine.folder, plan.file)} start and end up to ${secondsAt(1, rate).toFixed(2)} s later than asked. Listen to them.`,
    );
  return { ...fitted, plan: { ...plan, remux: undefined, expect: { ...plan.expect, maxBytes }, notes } };
}
