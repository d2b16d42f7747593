import { constants } from 'node:fs';
import { access, chmod, copyFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ScreencastError } from '../errors.js';
import { writeAtomic } from '../files/atomic.js';
import { cacheFolder } from '../files/cache.js';
import { statIfThere } from '../files/paths.js';

export interface Located {
  path: string;
  from: 'environment' | 'PATH' | 'ffmpeg-static' | 'bundled';
}

type Tool = 'ffmpeg' | 'ffprobe';

export async function isProgram(file: string): Promise<boolean> {
  const runnable = await access(file, constants.X_OK).then(() => true, String);
  return runnable === true && (await statIfThere(file))?.isFile() === true;
}

/** Finds a program that we can start. With `shell`, it finds what a shell in that folder and environment could: on Windows, scripts too. */
export async function findOnPath(
  name: string,
  shell?: { env: NodeJS.ProcessEnv; folder: string },
): Promise<string | undefined> {
  const { env = process.env, folder: current = '.' } = shell ?? {};
  const isWindows = process.platform === 'win32';
  const scripts = shell ? (process.env.PATHEXT ?? '.cmd;.bat').split(';') : [];
  const suffixes = isWindows ? [path.extname(name) ? '' : '.exe', ...scripts] : [''];
  const listed = Object.entries(env).find(([key]) => (isWindows ? key.toUpperCase() : key) === 'PATH')?.[1] ?? '';
  const folders = shell && path.basename(name) !== name ? ['.'] : listed.split(path.delimiter).filter(Boolean);
  for (const folder of folders)
    for (const suffix of suffixes) {
      const file = path.resolve(current, folder, name + suffix);
      if (await isProgram(file)) return file;
    }
  return undefined;
}

/** The binary that a package names, if the package is installed and has one for this platform. */
function packaged(name: string): string | undefined {
  try {
    const exported = createRequire(import.meta.url)(name) as string | { path: string } | null;
    return typeof exported === 'string' ? exported : exported?.path;
  } catch {
    return undefined;
  }
}

/** Blocked install scripts leave a binary without its run bit, perhaps in a folder that we cannot change. */
async function runnable(file: string): Promise<string> {
  if (await isProgram(file)) return file;
  await chmod(file, 0o755).catch(() => undefined);
  if (await isProgram(file)) return file;
  const copy = path.join(cacheFolder(), 'tools-v1', `${(await statIfThere(file))?.size}-${path.basename(file)}`);
  if (!(await isProgram(copy))) await writeAtomic(copy, (to) => copyFile(file, to).then(() => chmod(to, 0o755)));
  return copy;
}

export async function locate(tool: Tool): Promise<Located> {
  const variable = `${tool.toUpperCase()}_PATH`;
  const named = process.env[variable];
  if (named) {
    const file = (await isProgram(named)) ? path.resolve(named) : await findOnPath(named);
    if (file) return { path: file, from: 'environment' };
    throw new ScreencastError(
      'tool-missing',
      `${variable} is ${named}, which is not a program. Correct it or unset it.`,
    );
  }
  const onPath = await findOnPath(tool);
  if (onPath) return { path: onPath, from: 'PATH' };
  // ffmpeg-static names a path even when its download failed.
  const downloaded = tool === 'ffmpeg' ? packaged('ffmpeg-static') : undefined;
  if (downloaded && (await isProgram(downloaded))) return { path: downloaded, from: 'ffmpeg-static' };
  const bundled = packaged(`@${tool}-installer/${tool}`);
  if (bundled) return { path: await runnable(bundled), from: 'bundled' };
  throw new ScreencastError(
    'tool-missing',
    `${tool} was not found. Install ffmpeg, or set ${variable} to the program.`,
  );
}
