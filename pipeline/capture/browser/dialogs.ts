import type { Dialog } from 'playwright-core';
import type { Box } from '../../../media/geometry.js';
import { drawDialog } from '../../../media/images/browser/index.js';
import type { TourStep } from '../../model/index.js';
import { showPress, trace } from './hand.js';
import { keyPauses, pauses, readingSeconds } from './pace.js';
import type { Stage } from './stage.js';

type Answer = NonNullable<TourStep['dialog']>;

/** Draws a dialog over the last frame, and a person who reads and answers it. The page stands still meanwhile. */
async function showDialog(stage: Stage, dialog: Dialog, { accept, text }: Answer): Promise<void> {
  const { tour, privacy, pointer } = stage;
  const [kind, message] = [dialog.type() as Parameters<typeof drawDialog>[0]['kind'], privacy.mask(dialog.message())];
  const show = async (typed: string): Promise<{ accept: Box; dismiss?: Box }> => {
    const drawn = await drawDialog(
      { kind, message, text: typed, viewport: tour.size, dark: tour.dark ?? false },
      tour.scale,
    );
    stage.overlay = { sprite: drawn.sprite, at: drawn.box };
    return drawn;
  };
  const wait = async (seconds: number): Promise<void> => {
    for (let frame = 0; frame < stage.framesIn(seconds); frame += 1) await stage.draw();
  };
  Object.assign(pointer, { cursor: 'default', pressed: false });
  const buttons = await show(privacy.mask(dialog.defaultValue()));
  await wait(readingSeconds(message));
  const characters = kind === 'prompt' ? [...privacy.mask(text ?? '')] : [];
  for (const [index, pause] of keyPauses(characters).entries()) {
    await show(characters.slice(0, index + 1).join(''));
    await wait(pause);
  }
  const { x, y, width, height } = (accept ? undefined : buttons.dismiss) ?? buttons.accept;
  await trace(stage, { x: x + width / 2, y: y + height / 2 }, () => stage.draw());
  await wait(pauses.aim);
  await showPress(stage, () => stage.draw());
  stage.overlay = undefined;
}

export async function answerDialog(stage: Stage, dialog: Dialog, answer: Answer = { accept: true }): Promise<void> {
  if (stage.film) await showDialog(stage, dialog, answer);
  await (answer.accept ? dialog.accept(answer.text ?? dialog.defaultValue()) : dialog.dismiss());
}
