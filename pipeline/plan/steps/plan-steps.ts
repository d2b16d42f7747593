import { decoderThreads, type Job, type Machine } from '../../model/index.js';
import { fitsSingleRun } from '../packaging/single-run.js';
import { ladderFor } from '../packaging/size-cap.js';
import type { OutputPlan } from '../plan.js';
import { forecastTargets } from '../targets.js';
import { audioStep } from './audio-step.js';
import { finalSteps, packagingSteps, withEarlyChoice } from './packaging-steps.js';
import { type Existing, planSeconds, type Step, type Target } from './step.js';
import { videoSteps } from './video-steps.js';

export interface StepContext extends Existing {
  machine: Machine;
  /** The video and the audio are likely to be used again, so each is worth making on its own. */
  keepParts: boolean;
}

/** The steps that make outputs whose plans are settled. */
export function outputSteps(plans: readonly OutputPlan[], context: StepContext): Step[] {
  const { upToDate, available, machine, keepParts } = context;
  const common = (plan: OutputPlan): Pick<Step<'keep'>, 'plan' | 'inputs' | 'outputs' | 'seconds'> => ({
    plan,
    inputs: [],
    outputs: [plan.file],
    seconds: planSeconds(plan),
  });
  const stale = plans.filter(({ file }) => !upToDate.has(file));
  const kept = plans
    .filter(({ file }) => upToDate.has(file))
    .map((plan): Step => ({ kind: 'keep', ...common(plan), cost: 0, cached: true }));
  const [only] = stale.length === 1 && !keepParts ? stale : [];
  if (only && fitsSingleRun(only) && !available.has(only.video.chunks[0]?.key ?? '')) {
    const cost = only.video.chunks[0]?.cost ?? 0;
    const [name, after] = finalSteps(only, true);
    const fromCache = available.has(only.key);
    return [
      ...kept,
      { kind: 'encode-file', ...common(only), outputs: [name], cost, fromCache, threads: decoderThreads(machine) },
      ...after,
    ];
  }
  const steps = [
    ...videoSteps(stale, available, machine),
    ...stale.flatMap((plan) => (plan.audio ? audioStep(plan.audio, planSeconds(plan), available) : [])),
    ...stale.flatMap(packagingSteps),
  ];
  // Outputs with the same audio, or the same passes, share one step.
  const distinct = [...new Map(steps.map((step) => [step.outputs[0], step])).values()];
  const [first, second] = stale;
  return [...kept, ...(first && !second ? withEarlyChoice(distinct, first) : distinct)];
}

const costOf = ({ video }: OutputPlan): number => video.whole?.cost ?? video.chunks[0]?.cost ?? 0;

/** Chooses the route for each target, and gives all the work as steps. Pure: the same facts give the same steps. */
export function planSteps(job: Job, targets: readonly Target[], context: StepContext): Step[] {
  const settled = targets.filter(({ spec }) => !spec.maxSize).map(({ plan }) => plan);
  const steps = outputSteps(settled, context);
  for (const target of targets) {
    const { plan, spec } = target;
    const [maxBytes, seconds] = [spec.maxSize, planSeconds(plan)];
    if (maxBytes) {
      const ladder = ladderFor(target, maxBytes);
      steps.push({
        kind: 'fit-size',
        inputs: [],
        outputs: [plan.file],
        cost: costOf(plan),
        seconds,
        target,
        maxBytes,
        ladder,
      });
    }
    if (targets.some((other) => other.spec.source === plan.file)) continue;
    const forecast = forecastTargets(job, plan, context.machine);
    const [first, ...others] = forecast.map((child) => child.plan.file);
    if (!first) continue;
    const cost = forecast.reduce((sum, child) => sum + costOf(child.plan), 0);
    steps.push({
      kind: 'derive',
      inputs: [plan.file],
      outputs: [first, ...others],
      cost,
      seconds,
      parent: plan.file,
      forecast,
    });
  }
  return steps;
}
