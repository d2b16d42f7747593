import type { BrowserContext, Page, Request } from 'playwright-core';
import { frameOf } from '../../../media/browser/network.js';
import { StepFailure } from './cue.js';

const networkAdvice: [RegExp, string][] = [
  [/CONNECTION_REFUSED/, 'Nothing answers there. Start the app first, or give the clip a "start" command.'],
  [/NAME_NOT_RESOLVED|INTERNET_DISCONNECTED/, 'Its host cannot be found. Check the address and the network.'],
  [/ERR_CERT|ERR_SSL/, 'Its certificate is not trusted. Mend that, or use http.'],
  [/UNSAFE_PORT/, 'Browsers refuse that port. Run the app on another.'],
  [/Timeout/, 'It did not answer in time. Give it a longer "timeout".'],
];

/** A query may hold a token. */
const nameOf = (url: string): string => url.replace(/[?#].*/, '').replace(/\/\/[^/]*@/, '//');

export function cannotOpen(url: string, message: string): StepFailure {
  const [, advice] = networkAdvice.find(([pattern]) => pattern.test(message)) ?? [];
  const said = /net::\w+/.exec(message) ?? message.split('\n')[0];
  return new StepFailure(`${nameOf(url)} cannot be opened. ${advice ?? `The browser says ${said}.`}`);
}

const loadsTab = (request: Request): boolean => request.isNavigationRequest() && !frameOf(request)?.parentFrame();

/** Hears what goes wrong in a browser's pages. */
export class PageLoads {
  /** Errors and refused requests, from this step and the one before. */
  readonly troubles: string[] = [];
  /** The first uncaught error of this step. */
  thrown?: string;
  private older = 0;
  private last?: { url: string; status?: number; failure?: string };

  constructor(context: BrowserContext) {
    context.on('weberror', (error) => {
      const trouble = `The page threw: ${String(error.error()).split('\n')[0]}`;
      this.troubles.push(trouble);
      this.thrown ??= trouble;
    });
    context.on('requestfailed', (request) => {
      const failure = request.failure()?.errorText;
      // A download, or a page that gave way to another, is aborted.
      if (loadsTab(request) && failure && !/ABORTED|RESPONSE_CODE/.test(failure))
        this.last = { url: request.url(), failure };
    });
    context.on('response', (response) => {
      const [request, url, status] = [response.request(), response.url(), response.status()];
      if (loadsTab(request)) this.last = { url, status };
      else if (status >= 400 && /^(document|fetch|xhr|script)$/.test(request.resourceType()))
        this.troubles.push(`${request.method()} ${new URL(url).pathname} answered ${status}`);
    });
  }

  startStep(): void {
    this.troubles.splice(0, this.older);
    [this.older, this.thrown] = [this.troubles.length, undefined];
  }

  /** Fails if the page that was last loaded could not be, or is an error's and the tour does not `expect` anything of it. */
  check(page: Page, isExpected: boolean): void {
    const { url = '', status = 200, failure } = this.last ?? {};
    this.last = undefined;
    if (failure) throw cannotOpen(url, failure);
    if (status >= 400 && (!isExpected || page.url().startsWith('chrome-error:')))
      throw new StepFailure(
        `${nameOf(url)} answers with status ${status}. Mend the app or the step, or if that page is meant, "expect" its text in the next step.`,
      );
  }
}
