import { argumentsOf, type Command } from '../../media/ffmpeg/arguments.js';
import { perSecond } from '../../media/probe/rate.js';
import type { OutputResult, Result, WriteOptions } from '../model/api-types.js';
import type { Job } from '../model/job.js';
import { formatRange } from '../model/timeline/time.js';
import { secondsAt } from '../model/timeline/timeline.js';
import { audioCommand, chunkCommand, muxCommand, passCommand } from '../plan/commands.js';
import type { OutputPlan } from '../plan/plan.js';
import type { Session } from '../runtime/session.js';
import { bytesOf } from './finish.js';
import { type Prepared, prepareJob, runJob } from './job.js';

function commandsOf(plan: OutputPlan): Command[] {
  const { chunks, whole } = plan.video;
  return [
    ...chunks.map((chunk) => chunkCommand(chunk.read, [chunk], 1)),
    ...(whole?.passes.map((pass) => passCommand(whole, pass, 1)) ?? []),
    ...(plan.audio ? [audioCommand(plan.audio)] : []),
    ...(plan.mux ? [muxCommand(plan, plan.file)] : []),
  ];
}

async function describe(job: Job, plan: OutputPlan, status: OutputResult['status']): Promise<OutputResult> {
  const { file, preset, timeline } = plan;
  const { width, height, rate, frames } = plan.expect.video;
  const seconds = (frame: number): number => Number(secondsAt(frame, rate).toFixed(6));
  const parent = job.outputs.find((output) => output.file === file)?.source;
  const segments = timeline.pieces.map((piece) => ({
    source: parent ?? job.clips[piece.clip]?.file ?? '',
    from: seconds(piece.from),
    to: seconds(piece.to),
    at: seconds(piece.at),
    duration: seconds(piece.frames),
  }));
  const fps = Number(perSecond(rate).toFixed(3));
  const summary = { file, preset, status, duration: seconds(frames), width, height, fps };
  if (status !== 'planned') return { ...summary, bytes: await bytesOf(plan), segments };
  const commands = commandsOf(plan).map((each) => argumentsOf(each, each.graph ? ['-filter_complex', each.graph] : []));
  return { ...summary, segments, commands };
}

export async function completeJob(
  prepared: Prepared,
  session: Session,
  { force, dryRun }: WriteOptions,
): Promise<Result> {
  const made = dryRun
    ? prepared.plans.map((plan) => ({ plan, status: 'planned' as const }))
    : await runJob(prepared, session, force);
  // A cap on the size may have changed a plan, and what is published must follow the one that was used.
  prepared.plans = made.map(({ plan }) => plan);
  const outputs = await Promise.all(made.map(({ plan, status }) => describe(prepared.job, plan, status)));
  const tightened = prepared.clips.flatMap(({ spec, idle }) =>
    idle ? [{ source: spec.file, ranges: idle.map(formatRange), speed: spec.tighten?.speed }] : [],
  );
  return { outputs, notes: session.notes, ...(tightened.length > 0 && { tightened }) };
}

export async function performJob(job: Job, session: Session, options: WriteOptions): Promise<Result> {
  return completeJob(await prepareJob(job, session, options.force), session, options);
}
