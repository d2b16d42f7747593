import { randomUUID } from 'node:crypto';
import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type * as Execa from 'execa';
import { ScreencastError, throwIfAborted } from '../errors.js';
import { vendoredModule } from '../files/index.js';
import { startGuard } from '../processes/guard.js';
import { collectOutput, withTail } from '../processes/output.js';
import { ownerVariable } from '../processes/processes.js';
import { type Answer, askUrl } from './ask-url.js';

export interface AppOptions {
  /** A command line for the system's shell. */
  command: string;
  folder: string;
  /** Where the app will answer. Without one, the command is a build, and runs to its end. */
  url?: string;
  /** Seconds to wait for that. */
  timeout?: number;
  signal?: AbortSignal;
  onNote?(note: string): void;
}

export interface App {
  /** The end of its output, as plain text. */
  log(): string;
  /** The command's exit status. After 0, the app may live on in the background. */
  exited: Promise<number>;
  /** Ends all that the command started, and waits until the port is free. */
  stop(): Promise<void>;
}

function spawnApp({ command, folder, url }: AppOptions): App {
  const { execa } = vendoredModule<typeof Execa>('execa');
  // SIGHUP would make some servers reload, and would end `docker compose up` before it stops its containers.
  const guard = startGuard({ signals: ['SIGTERM'], grace: 3 });
  const facts = { owner: randomUUID(), started: Date.now() };
  const child = execa(command, {
    shell: true,
    cwd: folder,
    preferLocal: true,
    env: { BROWSER: 'none', PYTHONUNBUFFERED: '1', [ownerVariable]: facts.owner },
    // Some dev servers exit at the end of their input.
    stdin: url ? 'pipe' : 'ignore',
    // On Windows, a detached shell's programs would each open a console window.
    detached: process.platform !== 'win32',
    cleanup: false,
    buffer: false,
    reject: false,
  });
  guard.watch(child, facts);
  const streams = [child.stdin, child.stdout, child.stderr];
  // Node would close the input when the shell ends, and a server that is still cleaning up would exit at that.
  Object.assign(child, { stdin: null });
  const exit = new Promise<number>((resolve) => {
    child.once('exit', (status, signal) => resolve(signal ? 128 + constants.signals[signal] : (status ?? 1)));
    // The shell itself could not be started.
    if (child.pid === undefined) resolve(127);
  });
  return {
    log: collectOutput(child),
    // The last output may come after the exit, but a daemon holds the pipes open for good.
    exited: exit.then((status) => Promise.race([child, setTimeout(200)]).then(() => status)),
    async stop() {
      await guard.clear();
      for (const stream of streams) stream?.destroy();
    },
  };
}

/** A proxy answers 502 to 504 while the app behind it is down. */
async function isTaken(url: string): Promise<boolean> {
  const answer = await askUrl(url, AbortSignal.timeout(2000));
  return answer !== 'closed' && answer !== 502 && answer !== 503 && answer !== 504;
}

function takenError(url: string): ScreencastError {
  const { origin, port } = new URL(url);
  const airPlay = process.platform === 'darwin' && ['5000', '7000'].includes(port);
  const hint = airPlay ? ` On macOS, AirPlay Receiver uses port ${port}.` : '';
  return new ScreencastError(
    'script-failed',
    `Something already answers at ${origin}, so the take could show the wrong app. Stop it, or remove "start" to use it as it is.${hint}`,
  );
}

function lateness(url: string | undefined, answer: Answer, status: number | undefined, seconds: number): string {
  if (!url)
    return `did not end in ${seconds} s. For a local file it must be a build that ends. If it runs a server, give its URL as "browser"`;
  const { origin } = new URL(url);
  if (typeof answer === 'number')
    return `ran, but after ${seconds} s ${origin} still answers with status ${answer}. Mend the app`;
  if (answer === 'silent')
    return `ran, but ${origin} gave no answer in ${seconds} s. Check the app, and whether it speaks http or https`;
  return `${status === 0 ? 'ended' : 'ran'}, but nothing answered at ${origin} in ${seconds} s. Check that it serves this address and port`;
}

async function untilReady(app: App, { command, url, timeout = url ? 120 : 600, signal }: AppOptions): Promise<void> {
  let [status, answer]: [number | undefined, Answer] = [undefined, 'closed'];
  const over = new AbortController();
  const end = (): void => over.abort();
  const timer = globalThis.setTimeout(end, timeout * 1000);
  signal?.addEventListener('abort', end);
  app.exited.then((exit) => {
    status = exit;
    if (exit !== 0 || !url) end();
  });
  try {
    while (!over.signal.aborted) {
      const latest = url ? await askUrl(url, over.signal) : 'closed';
      if (typeof latest === 'number' && latest < 500) return;
      // A request that the deadline cut short says less than the one before it.
      if (!over.signal.aborted || answer === 'closed') answer = latest;
      await setTimeout(typeof latest === 'number' ? 500 : 100, undefined, { signal: over.signal }).catch(String);
    }
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
  }
  throwIfAborted(signal);
  if (status === 0 && !url) return;
  const fault = status
    ? `failed with status ${status}. Check that it runs in the project's folder`
    : lateness(url, answer, status, timeout);
  throw new ScreencastError('script-failed', withTail(`The start command "${command}" ${fault}.`, app.log()));
}

/** Whether the port came free. The system closes a killed server's socket a moment later. */
async function untilFree(url: string): Promise<boolean> {
  for (const deadline = performance.now() + 2000; await isTaken(url); await setTimeout(100))
    if (performance.now() > deadline) return false;
  return true;
}

/** Runs a script's `start` command, and waits until its app answers. If that fails, nothing is left running. */
export async function startApp(options: AppOptions): Promise<App> {
  const { command, url, signal, onNote } = options;
  if (url && (await isTaken(url))) throw takenError(url);
  throwIfAborted(signal);
  const app = spawnApp(options);
  const stop = async (): Promise<void> => {
    await app.stop();
    if (url && !(await untilFree(url)))
      onNote?.(
        `${new URL(url).origin} still answers, since "${command}" left the app in the background, such as in Docker. Stop it yourself, and use a command that stays in the foreground.`,
      );
  };
  await untilReady(app, options).catch(async (error) => {
    await stop();
    throw error;
  });
  return { ...app, stop };
}
