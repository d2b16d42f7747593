import path from 'node:path';
import { tryWriting } from '../../media/files/atomic.js';
import { removeStaleScratch } from '../../media/files/scratch.js';
import type { Preset } from '../../presets/preset.js';
import { analyseClips } from '../analysis/analyse.js';
import { openClips } from '../analysis/sources/open-clips.js';
import { openFinished } from '../analysis/sources/open-finished.js';
import { addIdrTimes } from '../analysis/sources/open-source.js';
import type { Clip, Job, OutputSpec, Source } from '../model/job.js';
import { keptRanges } from '../model/kept-ranges.js';
import { forecastSource } from '../plan/forecast.js';
import { planOutput } from '../plan/output.js';
import type { OutputPlan } from '../plan/plan.js';
import { guardOutputs } from '../runtime/guard.js';
import { outdatedNote, type Session } from '../runtime/session.js';
import { TaskGroup } from '../runtime/task-group.js';
import { type Made, startOutputs } from './outputs.js';
import { fitUnderCap } from './size-cap.js';

export interface Prepared {
  job: Job;
  clips: Clip[];
  /** In the order of the job's outputs. Those made from another output are forecasts. */
  plans: OutputPlan[];
}

const copies = ({ preset }: OutputSpec): boolean => preset.video.codec === 'copy';

/** An output as the only clip of another, which keeps its chapters. */
function asClips(source: Source, { chapters }: OutputPlan): Clip[] {
  const spec = { file: source.file, marks: chapters };
  return [{ spec, source, ranges: keptRanges(spec, source.facts.duration) }];
}

/** Everything short of writing: after this, only the machine can make the job fail. */
export async function prepareJob(job: Job, session: Session, force: boolean | undefined): Promise<Prepared> {
  const opened = await openClips(job.clips, session);
  const inputs = [...job.inputs, ...job.clips.map(({ file }) => file)];
  await guardOutputs(
    job.outputs.map(({ file }) => file),
    { inputs, force },
  );
  const clips = await analyseClips(opened, job, session);
  if (job.outputs.some(copies)) for (const { source } of clips) await addIdrTimes(source, session);
  const planned = new Map<OutputSpec, OutputPlan>();
  const plan = (output: OutputSpec): OutputPlan => {
    const parent = job.outputs.find(({ file }) => file === output.source);
    const made =
      planned.get(output) ??
      planOutput(job, parent ? asClips(forecastSource(plan(parent)), plan(parent)) : clips, output, session.machine);
    planned.set(output, made);
    return made;
  };
  const plans = job.outputs.map(plan);

  if (session.tools.dialect.outdated) session.note(outdatedNote);
  for (const { source } of clips) for (const remark of source.facts.remarks) session.note(`${source.name} ${remark}`);
  for (const text of plans.flatMap(({ notes }) => notes)) session.note(text);
  return { job, clips, plans };
}

/** Writes a job's outputs, each as soon as what it is made from is there. */
export async function runJob({ job, clips, plans }: Prepared, session: Session, force = false): Promise<Made[]> {
  for (const [folder, file] of new Map(job.outputs.map(({ file }) => [path.dirname(file), file]))) {
    await removeStaleScratch(folder);
    await tryWriting(file);
  }
  const tasks = new TaskGroup(session);
  const results = new Map<string, Made>();
  const childrenOf = (file?: string): OutputSpec[] => job.outputs.filter(({ source }) => source === file);
  const later = plans.filter((_, index) => job.outputs[index]?.source);
  const reserved = new Map(
    later.map(({ file, video }) => [file, session.meter.task(video.whole?.cost ?? video.chunks[0]?.cost ?? 0)]),
  );

  const makeAll = async (from: Clip[], outputs: OutputSpec[]): Promise<void> => {
    const batch: OutputPlan[] = [];
    for (const output of outputs) {
      const plan = (preset: Preset): OutputPlan => planOutput(job, from, { ...output, preset }, session.machine);
      const prepared = from === clips ? plans[job.outputs.indexOf(output)] : undefined;
      batch.push(
        output.maxSize
          ? await fitUnderCap(tasks, output.preset, output.maxSize, plan)
          : (prepared ?? plan(output.preset)),
      );
    }
    for (const made of await startOutputs(tasks, batch, force)) tasks.track(made.then(makeChildren));
    for (const { file } of batch) reserved.get(file)?.drop();
  };
  const makeChildren = async (made: Made): Promise<void> => {
    const { file } = made.plan;
    results.set(file, made);
    if (childrenOf(file).length === 0) return;
    const source = await openFinished(file, session);
    if (childrenOf(file).some(copies)) await addIdrTimes(source, session);
    await makeAll(asClips(source, made.plan), childrenOf(file));
  };
  tasks.track(makeAll(clips, childrenOf(undefined)));
  await tasks.settle();
  return job.outputs.flatMap(({ file }) => results.get(file) ?? []);
}
