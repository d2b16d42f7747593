import { setTimeout } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { interrupted, ScreencastError, throwIfAborted } from '../errors.js';
import { withTail } from '../processes/output.js';
import { type BrowserProcess, startBrowser } from './browser-process.js';
import { browserAdvice, type FoundBrowser, findBrowser } from './find.js';

/** What a promise gives, or nothing if it fails or takes longer than this. */
async function within<T>(seconds: number, promise: Promise<T>): Promise<T | undefined> {
  const timer = new AbortController();
  const late = setTimeout(seconds * 1000, undefined, { signal: timer.signal });
  return Promise.race([promise, late])
    .catch(() => undefined)
    .finally(() => timer.abort());
}

function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(interrupted(signal));
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

function launchError({ name, path }: FoundBrowser, log: string, cause: unknown): ScreencastError {
  const fix = process.env.CHROME_PATH ? 'Check that CHROME_PATH names Chrome, Edge or Chromium.' : browserAdvice();
  const reason = log
    .split('\n')
    .filter((line) => !/^\s*(#\d+ |\w+: [\da-f]{16})|^\[end of stack/.test(line))
    .join('\n');
  const message = withTail(`${name} at ${path} did not start. ${fix}`, reason || String(cause).replace(/\n.*/s, ''), 6);
  return new ScreencastError('tool-missing', message, { cause });
}

function crashError({ name }: FoundBrowser, ending: string): ScreencastError {
  return new ScreencastError(
    'script-failed',
    `${name} ended during the take (${ending}). If nobody stopped it, it may have run out of memory. Run again, or use a smaller size or scale.`,
  );
}

/** Chromium refuses its sandbox to root. Containers and Ubuntu 24.04 may forbid the namespaces that it needs. */
async function launch(
  found: FoundBrowser,
  args: string[],
  signal: AbortSignal | undefined,
  sandbox = process.platform !== 'linux' || process.getuid?.() !== 0,
): Promise<[Browser, BrowserProcess]> {
  throwIfAborted(signal);
  const started = startBrowser(found, args, sandbox);
  try {
    return [await unlessAborted(started.ready, signal), started];
  } catch (cause) {
    await started.clear();
    throwIfAborted(signal);
    if (sandbox && process.platform === 'linux' && /sandbox|namespace|zygote/i.test(started.log()))
      return launch(found, args, signal, false);
    throw launchError(found, started.log(), cause);
  }
}

/** Runs `use` with the user's browser, headless and in a fresh profile. Afterwards the browser and the profile are gone. */
export async function withBrowser<T>(
  { args, signal }: { args: string[]; signal?: AbortSignal },
  use: (browser: Browser) => Promise<T>,
): Promise<T> {
  const found = await findBrowser();
  const [browser, { died, clear }] = await launch(found, args, signal);
  const work = Promise.resolve(browser).then(use);
  const crashed = died.then((ending) => Promise.reject(crashError(found, ending)));
  try {
    return await unlessAborted(Promise.race([work, crashed]), signal);
  } catch (error) {
    throwIfAborted(signal);
    // A call fails as soon as the pipe closes, which is just before the exit is known.
    const ending = browser.isConnected() ? undefined : await within(2, died);
    throw ending ? crashError(found, ending) : error;
  } finally {
    if (!signal?.aborted) await within(3, browser.close());
    await clear();
    // `use` gets time for its own clean-up, but a user's script may never return.
    await within(3, work);
  }
}
