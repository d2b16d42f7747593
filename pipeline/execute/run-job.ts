import path from 'node:path';
import { displayPath, removeStaleScratch, tryWriting } from '../../media/files/index.js';
import type { Result, WriteOptions } from '../model/api-types.js';
import type { Job } from '../model/index.js';
import type { OutputPlan } from '../plan/index.js';
import type { Session } from '../runtime/index.js';
import { describeSteps } from './describe-steps.js';
import { planWork } from './plan-work.js';
import { type PreparedJob, prepareJob } from './prepare-job.js';
import { chosenZooms, outputResult, tightenedRanges } from './result.js';
import { type FinishedOutput, StepRunner } from './step-runner.js';
import { stepHandlers } from './steps/by-kind.js';

/** Finds out before any work is done whether the outputs can be written. */
async function checkFolders({ outputs }: Job): Promise<void> {
  for (const [folder, file] of new Map(outputs.map(({ file }) => [path.dirname(file), file]))) {
    await removeStaleScratch(folder);
    await tryWriting(file);
  }
}

/** Says so where a conversion gave clearly more bytes than a source that needed none. */
function noteGrowth({ file, playableSource: source }: OutputPlan, bytes: number, { note }: Session): void {
  if (source && bytes > Math.max(1.02 * source.bytes, source.bytes + 50_000))
    note(
      `${displayPath(file)} is ${Math.round(100 * (bytes / source.bytes - 1))}% larger than ${source.name}, which browsers already play.`,
    );
}

/** Runs a prepared job's steps, or describes them. Also gives the plans that were used, which a size cap may have changed. */
export async function completeJob(
  prepared: PreparedJob,
  session: Session,
  { force = false, dryRun }: WriteOptions,
): Promise<{ result: Result; plans: OutputPlan[] }> {
  const { job, clips } = prepared;
  if (!dryRun) await checkFolders(job);
  const runner = new StepRunner(session, job, stepHandlers, force);
  const { targets, steps, context } = await planWork(runner, prepared.targets);
  if (!dryRun) runner.start(steps);
  await runner.settle();
  const finished = prepared.plans.map(
    (forecast): FinishedOutput =>
      runner.finished.get(forecast.file) ?? {
        plan: targets.find(({ plan }) => plan.file === forecast.file)?.plan ?? forecast,
        status: context.upToDate.has(forecast.file) ? 'unchanged' : 'planned',
      },
  );
  const described = dryRun ? describeSteps(job, steps, context) : undefined;
  const outputs = await Promise.all(finished.map((each) => outputResult(job, each, described?.get(each.plan.file))));
  for (const [index, { plan, status }] of finished.entries())
    if (status === 'written') noteGrowth(plan, outputs[index]?.bytes ?? 0, session);
  return {
    result: { outputs, notes: session.notes, ...tightenedRanges(clips), ...chosenZooms(clips) },
    plans: finished.map(({ plan }) => plan),
  };
}

export async function performJob(job: Job, session: Session, options: WriteOptions): Promise<Result> {
  return (await completeJob(await prepareJob(job, session, options), session, options)).result;
}
