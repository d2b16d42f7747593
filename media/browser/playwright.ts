import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import type * as Playwright from 'playwright-core';

const load = createRequire(import.meta.url);

/** Sets variables, and gives a function that puts the old values back. */
function override(values: Record<string, string>): () => void {
  const before = Object.keys(values).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, values);
  return () => {
    for (const [name, value] of before)
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
  };
}

/**
 * Playwright with its logs and its inspector off, since they show all that is typed, passwords included. It reads the
 * variables as it loads. The load is synchronous, so no other code sees them changed.
 */
function loadPlaywright(): typeof Playwright {
  const restore = override({ DEBUG: '', DEBUG_FILE: '', PWDEBUG: '0', PWDEBUGIMPL: '' });
  try {
    // The program that calls us may have loaded it already.
    (load('playwright-core/lib/utilsBundle') as { debug: { disable(): void } }).debug.disable();
    return load('playwright-core');
  } finally {
    restore();
  }
}

/** Playwright makes the profile in `temporary`. */
export function launchChromium(options: Playwright.LaunchOptions, temporary: string): Promise<Playwright.Browser> {
  const { chromium } = loadPlaywright();
  const restore = override({
    ...(temporary === tmpdir() ? {} : { TMPDIR: temporary }),
    // With this variable, Playwright would drive a browser on another machine.
    ...(process.env.SELENIUM_REMOTE_URL ? { SELENIUM_REMOTE_URL: '' } : {}),
  });
  return chromium.launch(options).finally(restore);
}
