import { existsSync, writeFileSync } from 'node:fs';
import pLimit from 'p-limit';
import { throwIfAborted } from '../../../media/errors.js';
import type { Sheet } from '../../model/index.js';
import type { StepHandler } from '../step-runner.js';

export const drawImages: StepHandler<'draw-images'> = async ({ images }, runner) => {
  const { drawSheet } = await import('../../../media/images/sheet.js');
  const limit = pLimit(runner.session.machine.cores);
  const draw = async ({ key, cells, standing = false }: Sheet): Promise<void> => {
    const file = runner.pathOf(key);
    // Another plan of this job may have drawn the same one, and be reading it.
    if (existsSync(file)) return;
    const sheet = await drawSheet(cells, standing, () => throwIfAborted(runner.signal));
    if (!existsSync(file)) writeFileSync(file, sheet);
  };
  // All must end before the step does, or one would write into a workspace that is gone.
  for (const result of await Promise.allSettled(images.map((sheet) => limit(draw, sheet))))
    if (result.status === 'rejected') throw result.reason;
};
