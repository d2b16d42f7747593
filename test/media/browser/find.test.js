import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { findBrowser } from '../../../media/browser/find.js';
import { at, failure, write } from '../../helpers/files.js';

function program(name, script = `: > '${at('ran')}'`) {
  chmodSync(write(name, `#!/bin/sh\n${script}\n`), 0o755);
  return at(name);
}

/** Hides this machine's browsers, but for those at fixed paths. */
function withEnvironment(home, values = {}) {
  const bare = { CHROME_PATH: '', PLAYWRIGHT_BROWSERS_PATH: '', HOME: at(home), PATH: at(home, 'bin') };
  for (const [name, value] of Object.entries({ ...bare, ...values })) vi.stubEnv(name, value);
}

afterEach(() => vi.unstubAllEnvs());

test("on Windows, a user's Chrome comes before the system's Edge, and neither is run", async () => {
  withEnvironment('win', { 'ProgramFiles(x86)': at('win/x86'), LOCALAPPDATA: at('win/local') });
  expect(await failure(findBrowser('win32'))).toMatchObject({
    code: 'tool-missing',
    message: expect.stringMatching(/winget install Google\.Chrome.*CHROME_PATH/),
  });
  program('win/local/ms-playwright/chromium-999/chrome-win/chrome.exe');
  const newest = program('win/local/ms-playwright/chromium-1200/chrome-win64/chrome.exe');
  program('win/local/ms-playwright/chromium_headless_shell-1200/chrome-win/headless_shell.exe');
  expect(await findBrowser('win32')).toEqual({ path: newest, name: 'Chromium' });
  const edge = program('win/x86/Microsoft/Edge/Application/msedge.exe');
  for (const version of ['99.0.1.2', '131.0.2903.7']) write(`win/x86/Microsoft/Edge/Application/${version}/x.dll`, '');
  expect(await findBrowser('win32')).toEqual({ path: edge, name: 'Microsoft Edge', version: '131.0.2903.7' });
  const chrome = program('win/local/Google/Chrome/Application/chrome.exe');
  expect(await findBrowser('win32')).toEqual({ path: chrome, name: 'Google Chrome' });
  expect(existsSync(at('ran'))).toBe(false);
});

test("CHROME_PATH may name a Mac app's folder, and a wrong one is an error", async () => {
  const path = program('mac/Google Chrome.app/Contents/MacOS/Google Chrome');
  write(
    'mac/Google Chrome.app/Contents/Info.plist',
    '<key>CFBundleShortVersionString</key>\n\t<string>131.0.1.2</string>',
  );
  withEnvironment('mac', { CHROME_PATH: at('mac/Google Chrome.app') });
  expect(await findBrowser('darwin')).toEqual({ path, name: 'Google Chrome', version: '131.0.1.2' });
  vi.stubEnv('CHROME_PATH', at('mac'));
  expect((await failure(findBrowser('darwin'))).message).toMatch(/^CHROME_PATH is .*mac, which is not a program/);
});

test('on Linux, one that does not run is passed over, and a snap is known', async () => {
  withEnvironment('linux');
  program('linux/bin/google-chrome-stable', 'exit 127');
  const path = program('linux/bin/google-chrome', 'echo Google Chrome 131.0.6778.85');
  expect(await findBrowser('linux')).toEqual({ path, name: 'Google Chrome', version: '131.0.6778.85' });
  symlinkSync(program('linux/snap', 'echo Chromium 131.0.6778.85 snap'), at('linux/bin/chromium'));
  vi.stubEnv('CHROME_PATH', 'chromium');
  expect(await findBrowser('linux')).toMatchObject({ name: 'Chromium', snap: 'chromium' });
});
