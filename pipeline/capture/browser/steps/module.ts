import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { displayPath, hashFile } from '../../../../media/files/index.js';
import { type CueOf, StepFailure } from '../cue.js';
import { Driver } from './driver.js';

export async function playModule(cue: CueOf<'script'>): Promise<void> {
  const { stage, step } = cue;
  const [name, url] = [displayPath(step.file), pathToFileURL(step.file).href];
  const driver = new Driver(cue);
  stage.page.setDefaultTimeout(1000 * cue.timeout);
  try {
    // The query makes a watched build load a module that has changed.
    const { default: exported } = await import(`${url}?${await hashFile(step.file)}`);
    const play: unknown = exported?.default ?? exported;
    if (typeof play !== 'function')
      throw new StepFailure(`${name} exports no function. Write: export default async (page) => { … }`);
    await driver.accompany((async () => play(driver.wrap(stage.page)))());
  } catch (error) {
    if (error instanceof StepFailure) throw error;
    const { message = String(error), stack = '' } = Object(error) as Partial<Error>;
    const frame = stack.split('\n').find((line) => line.includes(url) || line.includes(step.file));
    const [, line] = /:(\d+)(?::\d+)?\)?$/.exec(frame ?? '') ?? [];
    throw new StepFailure(`${name}${line ? `:${line}` : ''} failed: ${stripVTControlCharacters(message).trim()}`);
  }
  await stage.rest();
}
