import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { mkdir, readlink } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { scratchPath } from '../files/index.js';
import { startGuard } from '../processes/guard.js';
import { collectOutput } from '../processes/output.js';
import { ownerVariable } from '../processes/processes.js';
import type { FoundBrowser } from './find.js';
import { launchChromium } from './playwright.js';

export interface BrowserProcess {
  ready: Promise<Browser>;
  /** The signal or status that ended it. It stays pending after a clean exit. */
  died: Promise<string>;
  log(): string;
  /** Ends what is left of it, and removes its profile and downloads. */
  clear(): Promise<void>;
}

/** Playwright does not give out its child process. Node announces every new one, and ours has `mark` as an argument. */
function watchForChild(mark: string, found: (child: ChildProcess) => void): () => void {
  const listener = (message: unknown): void => {
    const child = (message as { process: ChildProcess }).process;
    child.once('spawn', () => child.spawnargs.includes(mark) && found(child));
  };
  subscribe('child_process', listener);
  return () => unsubscribe('child_process', listener);
}

/** On POSIX systems, the browser keeps a socket in a temporary folder of its own, which stays if it is killed. */
async function socketFolder(profile: string): Promise<string | undefined> {
  const folder = path.dirname(await readlink(path.join(profile, 'SingletonSocket')).catch(() => ''));
  return /^\.?(org\.chromium|com\.google|com\.microsoft)\./.test(path.basename(folder)) ? folder : undefined;
}

/** Starts a headless browser under a guard, so that neither it nor its files outlive this process. */
export function startBrowser(found: FoundBrowser, args: string[], sandbox: boolean): BrowserProcess {
  const [owner, guard] = [randomUUID(), startGuard()];
  const mark = `--screencast-take=${owner}`;
  // Files in a snap's own /tmp could be neither read nor removed.
  const temporary = found.snap ? path.join(homedir(), 'snap', found.snap, 'common') : tmpdir();
  const artifactsDir = scratchPath(temporary);
  guard.addFolder(artifactsDir);
  let profile: string | undefined;
  const guardSocket = async (): Promise<void> => {
    const folder = profile && (await socketFolder(profile));
    if (folder) guard.addFolder(folder);
  };
  let log = (): string => '';
  let [onSpawn, onDeath] = [(): void => undefined, (_: string): void => undefined];
  const spawned = new Promise<void>((resolve) => (onSpawn = resolve));
  const died = new Promise<string>((resolve) => (onDeath = resolve));
  const stopWatching = watchForChild(mark, (child) => {
    guard.watch(child, { owner });
    profile = child.spawnargs.flatMap((arg) => /^--user-data-dir=(.+)/.exec(arg)?.[1] ?? []).at(-1);
    if (profile) guard.addFolder(profile);
    log = collectOutput(child);
    child.once('exit', (status, signal) => status === 0 || onDeath(signal ?? `status ${status}`));
    onSpawn();
  });
  const launch = async (): Promise<Browser> => {
    await mkdir(artifactsDir, { recursive: true, mode: 0o700 });
    const options = {
      executablePath: found.path,
      args: [...args, mark],
      env: { ...process.env, [ownerVariable]: owner },
      artifactsDir,
      chromiumSandbox: sandbox,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
      timeout: 120_000,
    };
    const browser = await launchChromium(options, temporary);
    await guardSocket();
    return browser;
  };
  const ready = launch().finally(stopWatching);
  return {
    ready,
    died,
    log: () => log(),
    async clear() {
      await Promise.race([spawned, ready.catch(String)]);
      await guardSocket();
      await guard.clear();
    },
  };
}
