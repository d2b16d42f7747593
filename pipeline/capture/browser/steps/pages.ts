import { distance } from 'fastest-levenshtein';
import { type Found, nearestTexts } from '../../../../media/browser/elements/index.js';
import { type Cue, type CueOf, StepFailure } from '../cue.js';
import { readingSeconds } from '../pace.js';
import { cannotOpen } from '../page-loads.js';
import { bringIntoView, missingAdvice, seek } from '../reach.js';

/** A development server may compile a page when it is first asked for. */
const leastLoadSeconds = 60;

/** `PageLoads` says what is wrong with a page that fails or answers with an error. */
export async function visit({ stage, timeout }: Cue, url: string): Promise<void> {
  const options = { waitUntil: 'commit', timeout: 1000 * Math.max(timeout, leastLoadSeconds) } as const;
  await stage.page.goto(url, options).catch(({ message }: Error) => Promise.reject(cannotOpen(url, message)));
  await stage.advance(0);
}

export async function playGoto(cue: CueOf<'goto'>): Promise<void> {
  const { stage, step } = cue;
  await visit(cue, new URL(step.url, stage.page.url()).href);
  await stage.rest();
}

async function expectGone(cue: CueOf<'expect'>): Promise<void> {
  const { stage, step } = cue;
  const { look, name } = seek(cue, step.target, 'see');
  const isGone = async (): Promise<true | undefined> => !(await (await look())?.place()) || undefined;
  if ('text' in step.target && (await isGone())) {
    // A slip in the text would pass for ever.
    const wanted = step.target.text.toLowerCase();
    const [like] = await nearestTexts(stage.page, wanted, 'see');
    const isSlip =
      like &&
      wanted.length > 4 &&
      distance(wanted, like.toLowerCase().replace(/[.…]+$/, '')) === 1 &&
      !/\d/.test(wanted);
    if (isSlip)
      cue.notes.push(`${name} is not on the page, but a text that differs by one letter is. Check its spelling.`);
  }
  if (!(await stage.until(cue.timeout, isGone)))
    throw new StepFailure(`${name} still shows after ${cue.timeout} s. ${missingAdvice}`);
}

export async function playExpect(cue: CueOf<'expect'>): Promise<void> {
  const { stage, step } = cue;
  if (step.gone) return expectGone(cue);
  const sought = seek(cue, step.target, 'see');
  let found: Found | undefined = await bringIntoView(cue, sought);
  let place = await found.place();
  if (place?.obscured) {
    found = await stage.until(cue.timeout, async () => {
      const again = await sought.look();
      place = await again?.place();
      return place?.obscured === undefined && place ? again : undefined;
    });
    if (!found)
      throw place
        ? new StepFailure(
            `${sought.name} is still covered by ${place.blockedBy} after ${cue.timeout} s. ${missingAdvice}`,
          )
        : await sought.missing();
  }
  await cue.mark(found);
  await cue.linger(step.brief ? 0 : readingSeconds('text' in step.target ? step.target.text : ''));
}
