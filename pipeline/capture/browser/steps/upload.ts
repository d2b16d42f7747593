import type { FileChooser } from 'playwright-core';
import { findFileField } from '../../../../media/browser/elements/index.js';
import { type CueOf, StepFailure } from '../cue.js';
import { click } from '../hand.js';
import { pauses } from '../pace.js';
import { aim, missingAdvice, type Sought, seek } from '../reach.js';

export async function playUpload(cue: CueOf<'upload'>): Promise<void> {
  const { stage, step } = cue;
  const anyField: Sought = {
    name: 'The file field',
    look: () => findFileField(stage.page),
    missing: async () => new StepFailure(`The page has no file field. Name its button with "into". ${missingAdvice}`),
  };
  const sought = step.target ? seek(cue, step.target, 'upload') : anyField;
  const found = await stage.until(cue.timeout, sought.look);
  if (!found) throw await sought.missing();
  if (await found.place()) {
    let chooser: FileChooser | undefined;
    const { page } = stage;
    const hear = (opened: typeof chooser): unknown => (chooser = opened);
    page.on('filechooser', hear);
    await aim(cue, sought, () => cue.linger(pauses.aim));
    await click(stage, {}, () => cue.unmark());
    // The chooser is announced in real time, which the film must not depend on.
    if (!chooser) await page.waitForEvent('filechooser', { timeout: 2000 }).catch(String);
    const opened = await stage.until(cue.timeout, async () => chooser);
    page.off('filechooser', hear);
    if (!opened)
      throw new StepFailure(
        `A click on ${sought.name} opened no file chooser. Name the file field itself, as with { css: "input[type=file]" }.`,
      );
    await stage.beat(pauses.after);
    if (step.files.length > 1 && !opened.isMultiple())
      throw new StepFailure(`${sought.name} takes one file. Give it one.`);
    await opened.setFiles(step.files);
  } else await found.handle.setInputFiles(step.files);
  await stage.rest();
}
