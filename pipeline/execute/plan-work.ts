import { existsSync } from 'node:fs';
import { fetchCachedFile, readCache } from '../../media/files/index.js';
import { addIdrTimes, analyseClips, openFinished } from '../analysis/index.js';
import type { OutputSpec } from '../model/index.js';
import type { Chunk, OutputPlan, Step, StepContext, Target } from '../plan/index.js';
import {
  derivedOutputs,
  fittedTarget,
  ladderFor,
  outputClip,
  outputSteps,
  planSteps,
  planTarget,
  sizeCapKey,
} from '../plan/index.js';
import { isUpToDate } from './output-file.js';
import type { StepRunner } from './step-runner.js';

// The planner is pure, so what it must know of the disk is gathered here, for a dry run and a real one alike.

export const copiesVideo = ({ preset }: OutputSpec): boolean => preset.video.codec === 'copy';

/** The working files that these plans need and that exist. Those from the cache are linked into the workspace. */
async function findAvailable(runner: StepRunner, plans: readonly OutputPlan[]): Promise<Set<string>> {
  const available = new Set<string>();
  const find = async (key: string | undefined): Promise<boolean> => {
    if (key === undefined) return false;
    const file = runner.pathOf(key);
    // An earlier plan may have linked a file without starting a step for it.
    const found = runner.has(key) || (runner.session.cache && (existsSync(file) || (await fetchCachedFile(key, file))));
    if (found) available.add(key);
    return found;
  };
  const findChunks = async (chunks: readonly Chunk[] = []): Promise<void> => {
    for (const { key, parts } of chunks) if (!(await find(key))) await findChunks(parts);
  };
  for (const { key, video, audio } of plans) {
    await find(key);
    await find(audio?.key);
    if (!(await find(video.whole?.key))) await findChunks(video.chunks);
  }
  return available;
}

/** Opens a finished output, and plans those that are made from it. */
export async function openChildren({ job, session }: StepRunner, parent: OutputPlan): Promise<Target[]> {
  const children = derivedOutputs(job, parent.file);
  if (children.length === 0) return [];
  const source = await openFinished(parent.file, session);
  if (children.some(copiesVideo)) await addIdrTimes(source, session);
  const clips = await analyseClips([outputClip(parent, source)], { outputs: children }, session);
  return children.map((output) => planTarget(job, clips, output, session.machine));
}

/** A capped target needs no search if the cache remembers which preset fits. */
async function withKnownFit(target: Target, { job, session }: StepRunner): Promise<Target> {
  const { maxSize } = target.spec;
  const index = maxSize && (await readCache<number>(sizeCapKey(target, maxSize)));
  const chosen = maxSize && index !== undefined && ladderFor(target, maxSize)[index];
  if (!chosen) return target;
  const fitted = fittedTarget(job, target, maxSize, chosen, session.machine);
  for (const text of fitted.plan.notes) session.note(text);
  return fitted;
}

export interface Work {
  targets: Target[];
  steps: Step[];
  context: StepContext;
}

/** The steps for these targets, and for all that is made from them. */
export async function planWork(runner: StepRunner, wanted: readonly Target[]): Promise<Work> {
  const { job, session, force } = runner;
  const [targets, upToDate, queue] = [[] as Target[], new Set<string>(), [...wanted]];
  for (const next of queue) {
    const target = await withKnownFit(next, runner);
    targets.push(target);
    if (force || target.spec.maxSize || !(await isUpToDate(target.plan))) continue;
    upToDate.add(target.plan.file);
    queue.push(...(await openChildren(runner, target.plan)));
  }
  const stale = targets.map(({ plan }) => plan).filter(({ file }) => !upToDate.has(file));
  const context = {
    upToDate,
    available: await findAvailable(runner, stale),
    machine: session.machine,
    keepParts: session.cache && job.iterative === true,
  };
  return { targets, steps: planSteps(job, targets, context), context };
}

/** Makes outputs whose plans are settled, from the parts that are there where it can. */
export async function runPlans(runner: StepRunner, plans: readonly OutputPlan[]): Promise<void> {
  const running = await runner.planning(async () => {
    const upToDate = new Set<string>();
    for (const plan of plans) if (!runner.force && (await isUpToDate(plan))) upToDate.add(plan.file);
    const available = await findAvailable(runner, plans);
    return runner.start(outputSteps(plans, { upToDate, available, machine: runner.session.machine, keepParts: true }));
  });
  await Promise.all(running);
}
