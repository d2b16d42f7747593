import { openChildren, planWork } from '../plan-work.js';
import type { FinishedOutput, StepHandler } from '../step-runner.js';

export const derive: StepHandler<'derive'> = async ({ parent }, runner, progress) => {
  const { plan } = runner.finished.get(parent) as FinishedOutput;
  const running = await runner.planning(async () => {
    const { steps } = await planWork(runner, await openChildren(runner, plan));
    return runner.start(steps);
  });
  // The new steps report their own progress.
  progress.drop();
  await Promise.all(running);
};
