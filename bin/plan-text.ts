import type { PlannedStep } from '../pipeline/index.js';
import type { Context } from './define.js';

/** A dry run's steps, numbered, each with those that it waits for and with its commands. */
export function stepsText(steps: readonly PlannedStep[], { library }: Context): string[] {
  const numbers = new Map(steps.map(({ key }, index) => [key, index + 1]));
  return steps.flatMap(({ kind, inputs, description, cached, commands, trials = [] }, index) => {
    const after = inputs.length > 0 ? ` (after ${inputs.map((key) => numbers.get(key)).join(', ')})` : '';
    return [
      `  ${index + 1}. ${kind}${cached && kind !== 'keep' ? ', cached' : ''}: ${description}${after}`,
      ...trials.map((trial) => `     - ${trial.description}`),
      ...(trials.length > 0 ? ['     The first trial:'] : []),
      ...commands.map((args) => `     ${library.commandLine(['ffmpeg', ...args])}`),
    ];
  });
}
