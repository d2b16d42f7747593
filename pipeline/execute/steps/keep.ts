import type { StepHandler } from '../step-runner.js';

export const keep: StepHandler<'keep'> = async ({ plan }, runner) => {
  runner.finished.set(plan.file, { plan, status: 'unchanged' });
};
