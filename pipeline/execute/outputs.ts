import { secondsAt } from '../model/timeline/timeline.js';
import { singleRunCommand } from '../plan/packaging/single-run.js';
import type { OutputPlan } from '../plan/plan.js';
import type { TaskGroup } from '../runtime/task-group.js';
import { finishOutput, isUpToDate, makeInOneRun } from './finish.js';
import { startVideos } from './picture.js';
import { makeAudio } from './sound.js';

export interface Made {
  plan: OutputPlan;
  status: 'written' | 'unchanged';
}

/** Starts outputs that do not depend on each other. One that already holds what its plan says is left alone. */
export async function startOutputs(
  tasks: TaskGroup,
  plans: readonly OutputPlan[],
  force: boolean,
): Promise<Promise<Made>[]> {
  const current = await Promise.all(plans.map(isUpToDate));
  const stale = plans.filter((_, index) => force || !current[index]);
  // With no cache to fill and no decoding to share, nothing needs the parts on their own.
  const [single] = stale.length === 1 && !tasks.resources.cache ? stale : [];
  const direct = single && singleRunCommand(single, single.file, 1);
  const videoOf = await startVideos(tasks, direct ? [] : stale);
  const make = async (plan: OutputPlan): Promise<Made> => {
    if (!stale.includes(plan)) return { plan, status: 'unchanged' };
    if (direct) return makeInOneRun(tasks, plan).then(() => ({ plan, status: 'written' }));
    const seconds = secondsAt(plan.timeline.frames, plan.timeline.rate);
    await Promise.all([tasks.track(videoOf(plan)), plan.audio && makeAudio(tasks, plan.audio, seconds)]);
    await finishOutput(tasks, plan);
    return { plan, status: 'written' };
  };
  return plans.map((plan) => tasks.track(make(plan)));
}
