import { withRanges } from '../edits/index.js';
import type { Clip, Edit, Job, Machine, OutputSpec, Source } from '../model/index.js';
import { fileClip } from '../model/index.js';
import { forecastSource } from './forecast.js';
import { planOutput } from './output.js';
import type { OutputPlan } from './plan.js';
import type { Target } from './steps/step.js';

type JobSettings = Pick<Job, 'title' | 'audio' | 'music' | 'iterative'>;

export function planTarget(job: JobSettings, clips: readonly Clip[], spec: OutputSpec, machine: Machine): Target {
  return { spec, clips, plan: planOutput(job, clips, spec, machine) };
}

/** An output, which has become `source`, as the clip of those that are made from it. They keep its chapters and captions. */
export function outputClip(parent: OutputPlan, source: Source): Clip {
  const edits: Edit[] = [
    { kind: 'chapters', starts: parent.chapters },
    { kind: 'captions', cues: parent.cues },
  ];
  return withRanges({ spec: fileClip(source.file, edits), source });
}

/** The outputs that are made from `file`, or from the clips if it is undefined. */
export const derivedOutputs = (job: Job, file: string | undefined): OutputSpec[] =>
  job.outputs.filter(({ source }) => source === file);

/** Every output that is made from `parent`, directly or not, planned from what `parent` is expected to hold. */
export function forecastTargets(job: Job, parent: OutputPlan, machine: Machine): Target[] {
  if (derivedOutputs(job, parent.file).length === 0) return [];
  const clips = [outputClip(parent, forecastSource(parent, machine))];
  return derivedOutputs(job, parent.file)
    .map((output) => planTarget(job, clips, output, machine))
    .flatMap((child) => [child, ...forecastTargets(job, child.plan, machine)]);
}
