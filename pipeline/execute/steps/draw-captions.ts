import { existsSync, writeFileSync } from 'node:fs';
import { throwIfAborted } from '../../../media/errors.js';
import type { StepHandler } from '../step-runner.js';

export const drawCaptions: StepHandler<'draw-captions'> = async ({ images }, runner) => {
  const { drawCaption } = await import('../../../media/images/captions.js');
  for (const { key, text, ...frame } of images) {
    throwIfAborted(runner.signal);
    // Another plan of this job may have drawn the same one, and be reading it.
    if (!existsSync(runner.pathOf(key))) writeFileSync(runner.pathOf(key), await drawCaption(text, frame));
  }
};
