import { type Cue, type CueOf, StepFailure, targetName } from '../cue.js';
import { readingSeconds } from '../pace.js';
import { bringIntoView, missingAdvice, seek } from '../reach.js';

const networkAdvice: [RegExp, string][] = [
  [/CONNECTION_REFUSED/, 'Nothing answers there. Start the app first, or give the clip a "start" command.'],
  [/NAME_NOT_RESOLVED|INTERNET_DISCONNECTED/, 'Its host cannot be found. Check the address and the network.'],
  [/ERR_CERT|ERR_SSL/, 'Its certificate is not trusted. Mend that, or use http.'],
  [/UNSAFE_PORT/, 'Browsers refuse that port. Run the app on another.'],
  [/Timeout/, 'It did not answer in time. Give it a longer "timeout".'],
];

/** A development server may compile a page when it is first asked for. */
const leastLoadSeconds = 60;

export async function visit({ stage, timeout, next }: Cue, url: string): Promise<void> {
  const { origin, pathname } = new URL(url);
  const name = origin + pathname;
  const options = { waitUntil: 'commit', timeout: 1000 * Math.max(timeout, leastLoadSeconds) } as const;
  const response = await stage.page.goto(url, options).catch(({ message }: Error) => {
    const [, advice] = networkAdvice.find(([pattern]) => pattern.test(message)) ?? [];
    throw new StepFailure(
      `${name} cannot be opened. ${advice ?? `The browser says ${/net::\w+/.exec(message) ?? message.split('\n')[0]}.`}`,
    );
  });
  const status = response?.status() ?? 200;
  if (status >= 400 && next?.kind !== 'expect')
    throw new StepFailure(
      `${name} answers with status ${status}. Mend the address, or if that page is meant, "expect" its text in the next step.`,
    );
  await stage.advance(0);
}

export async function playGoto(cue: CueOf<'goto'>): Promise<void> {
  const { stage, step } = cue;
  await visit(cue, new URL(step.url, stage.page.url()).href);
  await stage.rest();
}

export async function playExpect(cue: CueOf<'expect'>): Promise<void> {
  const { stage, step } = cue;
  const sought = seek(cue, step.target, 'see');
  if (step.gone) {
    if (await stage.until(cue.timeout, async () => !(await (await sought.look())?.place()) || undefined)) return;
    throw new StepFailure(`${targetName(step.target)} still shows after ${cue.timeout} s. ${missingAdvice}`);
  }
  await cue.mark(await bringIntoView(cue, sought));
  await cue.linger(step.brief ? 0 : readingSeconds('text' in step.target ? step.target.text : ''));
}
