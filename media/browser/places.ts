import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';

const macApps = [
  'Google Chrome',
  'Microsoft Edge',
  'Chromium',
  'Google Chrome Beta',
  'Google Chrome Dev',
  'Google Chrome Canary',
];
const windowsApps = [
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'Chromium/Application/chrome.exe',
  ...['Beta', 'Dev', 'SxS'].map((channel) => `Google/Chrome ${channel}/Application/chrome.exe`),
];
const linuxPrograms = [
  ...['google-chrome-stable', 'google-chrome', '/opt/google/chrome/chrome'],
  ...['microsoft-edge-stable', 'microsoft-edge', '/opt/microsoft/msedge/msedge'],
  ...['chromium', 'chromium-browser', 'chrome', 'google-chrome-beta', 'google-chrome-unstable'],
  ...['/usr/bin/chromium', '/usr/bin/chromium-browser', '/snap/bin/chromium'],
];

export const macProgram = (app: string): string => `${app}.app/Contents/MacOS/${app}`;

/** Where a browser may be installed, best first. A bare name is one to look for on PATH. */
export function usualPlaces(platform: NodeJS.Platform): string[] {
  const within = (roots: string[], names: string[]): string[] =>
    names.flatMap((name) => roots.map((root) => path.join(root, name)));
  if (platform === 'darwin')
    return within(['/Applications', path.join(homedir(), 'Applications')], macApps.map(macProgram));
  if (platform !== 'win32') return linuxPrograms;
  const roots = ['ProgramFiles', 'ProgramW6432', 'ProgramFiles(x86)', 'LOCALAPPDATA'].flatMap(
    (name) => process.env[name] || [],
  );
  return [...within(roots, windowsApps), 'chrome', 'msedge'];
}

function playwrightFolder(platform: NodeJS.Platform): string {
  const { PLAYWRIGHT_BROWSERS_PATH: chosen, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (chosen && chosen !== '0') return path.resolve(chosen);
  const caches: Partial<Record<NodeJS.Platform, string>> = {
    darwin: path.join(homedir(), 'Library/Caches'),
    win32: LOCALAPPDATA,
  };
  return path.join(caches[platform] || XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'ms-playwright');
}

const playwrightPrograms = [
  ...['chrome', 'chrome-headless-shell', 'headless_shell'].flatMap((name) => [name, `${name}.exe`]),
  ...['Google Chrome for Testing', 'Chromium'].map(macProgram),
];

/** Where any release of Playwright may have put a Chromium: the newest first, and a whole one before a headless shell. */
export async function playwrightPlaces(platform: NodeJS.Platform): Promise<string[]> {
  const list = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
  const root = playwrightFolder(platform);
  const revision = (name: string): number => Number(/^chromium(?:_headless_shell)?-(\d+)$/.exec(name)?.[1]);
  const installs = (await list(root)).filter(revision).sort((a, b) => revision(b) - revision(a) || a.length - b.length);
  const places: string[] = [];
  for (const install of installs)
    for (const build of await list(path.join(root, install)))
      places.push(...playwrightPrograms.map((program) => path.join(root, install, build, program)));
  return places;
}
