import { problemsError } from '../../media/errors.js';
import {
  addIdrTimes,
  analyseClips,
  captionClips,
  openClips,
  openMusic,
  unheardNotes,
  withSentences,
} from '../analysis/index.js';
import { isEstimated, isVoiced, transitionProblems } from '../edits/index.js';
import type { WriteOptions } from '../model/api-types.js';
import { type Clip, isScripted, type Job, sourceFiles } from '../model/index.js';
import { derivedOutputs, forecastTargets, type OutputPlan, planTarget, type Target } from '../plan/index.js';
import { guardOutputs, outdatedNote, type Session } from '../runtime/index.js';
import { missingGlyphNotes } from './missing-glyphs.js';
import { copiesVideo } from './plan-work.js';

export interface PreparedJob {
  job: Job;
  clips: Clip[];
  /** The outputs that are made from the clips. */
  targets: Target[];
  /** In the order of the job's outputs. Those made from another output are forecasts. */
  plans: OutputPlan[];
}

function checkTransitions(clips: readonly Clip[]): void {
  const problems = transitionProblems(clips);
  if (problems.length > 0) throw problemsError('invalid-input', problems);
}

/** Opens, checks, analyses and plans a job. After this, only the machine can make it fail. */
export async function prepareJob(asked: Job, session: Session, { force, dryRun }: WriteOptions): Promise<PreparedJob> {
  const { machine, note } = session;
  const guard = (): Promise<void> =>
    guardOutputs(
      asked.outputs.map(({ file }) => file),
      { inputs: [...asked.inputs, ...sourceFiles(asked.clips)], force },
    );
  // A script has effects and a voice is a download, so whatever else can be refused is refused before them.
  const recorded = asked.clips.filter((spec) => !isScripted(spec));
  if (recorded.length < asked.clips.length || recorded.some(isVoiced)) await openClips(recorded, session).then(guard);
  const voiced = await withSentences(asked.clips, session, dryRun ? 'estimate' : 'speak');
  if (voiced.some(isEstimated)) note('A dry run speaks no new sentence, so the times in the plan are estimates.');
  const opened = await openClips(voiced, session);
  checkTransitions(opened);
  const job = { ...asked, music: asked.audio?.music && (await openMusic(asked.audio.music, session)) };
  await guard();
  const worded = await captionClips(opened, { ...job.speech, recall: dryRun }, session);
  for (const text of unheardNotes(worded)) note(text);
  const clips = await analyseClips(worded, { ...job, outputs: derivedOutputs(job, undefined) }, session);
  // Tightening may have left a clip too short.
  checkTransitions(clips);
  if (job.outputs.some(copiesVideo)) for (const { source } of clips) await addIdrTimes(source, session);
  const targets = derivedOutputs(job, undefined).map((output) => planTarget(job, clips, output, machine));
  const all = targets.flatMap((target) => [target, ...forecastTargets(job, target.plan, machine)]);
  const plans = job.outputs.flatMap((output) => all.find(({ spec }) => spec === output)?.plan ?? []);

  if (machine.dialect.outdated) note(outdatedNote);
  for (const { source } of clips) for (const remark of source.facts.remarks) note(`${source.name} ${remark}`);
  for (const text of plans.flatMap(({ notes }) => notes)) note(text);
  for (const text of await missingGlyphNotes(job, plans)) note(text);
  return { job, clips, targets, plans };
}
