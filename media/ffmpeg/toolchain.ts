import { stat } from 'node:fs/promises';
import { ScreencastError } from '../errors.js';
import { memoize } from '../files/cache.js';
import { revisionOf } from '../files/paths.js';
import { installAdvice } from './install-advice.js';
import { type Located, locate } from './locate.js';
import { runTool } from './process.js';
import { type Dialect, dialectOf } from './versions.js';

export interface Toolchain {
  ffmpeg: Located;
  ffprobe: Located;
  version: string;
  dialect: Dialect;
  encoders: string[];
  filters: string[];
}

/** What a tool prints for one of its listing flags. */
export async function listing(program: string, flag: string, signal?: AbortSignal): Promise<string> {
  const lines: string[] = [];
  await runTool(program, ['-hide_banner', flag], { signal, onLine: (line) => lines.push(line) });
  return lines.join('\n');
}

export function versionIn(text: string): string {
  return /version (\S+)/.exec(text)?.[1] ?? 'unknown';
}

export function namesIn(text: string): string[] {
  return [...text.matchAll(/^ [A-Z. ]{2,6} (\w[\w,-]*) /gm)].flatMap(([, names = '']) => names.split(','));
}

export async function findToolchain(signal?: AbortSignal): Promise<Toolchain> {
  const [ffmpeg, ffprobe] = await Promise.all([locate('ffmpeg'), locate('ffprobe')]);
  const abilities = await memoize(['abilities', ffmpeg.path, revisionOf(await stat(ffmpeg.path))], async () => {
    const [banner, encoders]: [string[], string[]] = [[], []];
    const [filters] = await Promise.all([
      listing(ffmpeg.path, '-filters', signal),
      runTool(ffmpeg.path, ['-encoders'], {
        signal,
        onLine: (line) => encoders.push(line),
        onLog: (line) => banner.push(line),
      }),
    ]);
    return {
      version: banner.filter((line) => /^(\S+ version |\s+libavcodec )/.test(line)).join('\n'),
      encoders: namesIn(encoders.join('\n')),
      filters: namesIn(filters),
    };
  });
  return {
    ffmpeg,
    ffprobe,
    ...abilities,
    version: versionIn(abilities.version),
    dialect: dialectOf(abilities.version),
  };
}

export function requireFilter(tools: Pick<Toolchain, 'filters' | 'version'>, filter: string, purpose: string): void {
  if (tools.filters.includes(filter)) return;
  throw new ScreencastError(
    'tool-missing',
    `${purpose} needs the ${filter} filter, which ffmpeg ${tools.version} lacks. ${installAdvice()}`,
  );
}
