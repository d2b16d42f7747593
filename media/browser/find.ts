import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { ScreencastError } from '../errors.js';
import { findOnPath, isProgram } from '../ffmpeg/locate.js';
import { runTool } from '../ffmpeg/process.js';
import { readBytes, realPath } from '../files/index.js';
import { macProgram, playwrightPlaces, usualPlaces } from './places.js';

export interface FoundBrowser {
  path: string;
  name: string;
  version?: string;
  /** The name of the snap that it runs in. A snap has a /tmp of its own, and sees little but the home folder. */
  snap?: string;
}

const installs: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Google Chrome, from google.com/chrome or with "brew install --cask google-chrome"',
  win32: 'Google Chrome, from google.com/chrome or with "winget install Google.Chrome"',
};
const linuxInstall = `Google Chrome or your system's chromium package, or run "npx playwright-core install --with-deps chromium"`;

export const browserAdvice = (platform = process.platform): string =>
  `Install ${installs[platform] ?? linuxInstall}. If you have one elsewhere, name its program in CHROME_PATH.`;

const versionPattern = /\d+(\.\d+){3}/;

function nameIn(text: string): string {
  if (/microsoft.edge|msedge/i.test(text)) return 'Microsoft Edge';
  return /google.chrome/i.test(text) ? 'Google Chrome' : 'Chromium';
}

/** On Windows, `--version` opens a window. An installed browser keeps its libraries in a folder named for the version. */
async function versionBeside(file: string): Promise<string | undefined> {
  const names = await readdir(path.dirname(file)).catch(() => []);
  const versions = names.flatMap((name) => versionPattern.exec(name)?.[0] ?? []);
  return versions.sort(new Intl.Collator('en', { numeric: true }).compare).at(-1);
}

async function versionInBundle(file: string): Promise<string | undefined> {
  const plist = await readFile(path.join(await realPath(file), '../../Info.plist'), 'utf8').catch(() => '');
  return /CFBundleShortVersionString<\/key>\s*<string>([\d.]+)</.exec(plist)?.[1];
}

/** Ubuntu's chromium-browser is a script that starts the snap. */
async function snapOf(file: string): Promise<string | undefined> {
  if (path.basename(await realPath(file)) === 'snap') return path.basename(file);
  const start = await readBytes(file, 0, 8192).then(String, () => '');
  return start.startsWith('#!') ? /\/snap\/bin\/([\w-]+)/.exec(start)?.[1] : undefined;
}

/** On Linux, a browser that gives no version does not run: its snap or its libraries are missing. */
async function describe(file: string, platform: NodeJS.Platform): Promise<FoundBrowser> {
  if (platform === 'win32') return { path: file, name: nameIn(file), version: await versionBeside(file) };
  if (platform === 'darwin') return { path: file, name: nameIn(file), version: await versionInBundle(file) };
  let said = '';
  const options = { onLine: (line: string) => (said += `${line}\n`), signal: AbortSignal.timeout(30_000) };
  await runTool(file, ['--version'], options).catch(String);
  return { path: file, name: nameIn(said || file), version: versionPattern.exec(said)?.[0], snap: await snapOf(file) };
}

async function namedBrowser(named: string, platform: NodeJS.Platform): Promise<FoundBrowser> {
  // cmd.exe keeps the quotes of `set CHROME_PATH="…"`, and macOS shows an app's folder as if it were the program.
  const given = named.replace(/^"(.*)"$/, '$1');
  const { dir, name, ext } = path.parse(given);
  const program = ext === '.app' ? path.join(dir, macProgram(name)) : given;
  const file = (await isProgram(program)) ? path.resolve(program) : await findOnPath(program);
  if (file) return describe(file, platform);
  throw new ScreencastError('tool-missing', `CHROME_PATH is ${named}, which is not a program. Correct it or unset it.`);
}

/** The user's Chrome, Edge or Chromium. Nothing is ever downloaded. */
export async function findBrowser(platform = process.platform): Promise<FoundBrowser> {
  if (process.env.CHROME_PATH) return namedBrowser(process.env.CHROME_PATH, platform);
  const broken = new Set<string>();
  for (const place of [...usualPlaces(platform), ...(await playwrightPlaces(platform))]) {
    const file = path.isAbsolute(place) ? (await isProgram(place)) && place : await findOnPath(place);
    if (!file || broken.has(file)) continue;
    const found = await describe(file, platform);
    if (found.version || platform === 'win32' || platform === 'darwin') return found;
    broken.add(file);
  }
  const tried = [...broken].map((file) => ` ${file} is there, but does not run.`).join('');
  throw new ScreencastError(
    'tool-missing',
    `A browser take needs Chrome, Edge or Chromium, and none was found.${tried} ${browserAdvice(platform)}`,
  );
}
