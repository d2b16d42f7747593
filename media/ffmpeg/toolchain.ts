import { stat } from 'node:fs/promises';
import { memoize } from '../files/cache.js';
import { fileRevision } from '../files/paths.js';
import { type Located, locate } from './locate.js';
import { runTool } from './process.js';
import { type Dialect, detectDialect } from './versions.js';

export interface Toolchain {
  ffmpeg: Located;
  ffprobe: Located;
  version: string;
  dialect: Dialect;
  encoders: string[];
  /** It has the filter that HDR needs. */
  zscale: boolean;
  /** It is built with `--enable-nonfree`, so it may be used but not passed on. */
  nonfree: boolean;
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

function namesIn(text: string): string[] {
  return [...text.matchAll(/^ [A-Z. ]{2,6} (\w[\w,-]*) /gm)].flatMap(([, names = '']) => names.split(','));
}

export type Programs = Pick<Toolchain, 'ffmpeg' | 'ffprobe'>;

export async function locatePrograms(): Promise<Programs> {
  const [ffmpeg, ffprobe] = await Promise.all([locate('ffmpeg'), locate('ffprobe')]);
  return { ffmpeg, ffprobe };
}

export async function findToolchain(signal?: AbortSignal): Promise<Toolchain> {
  const { ffmpeg, ffprobe } = await locatePrograms();
  const { banner, encoders } = await memoize(
    ['encoders', ffmpeg.path, fileRevision(await stat(ffmpeg.path))],
    async () => {
      const [logged, listed]: [string[], string[]] = [[], []];
      await runTool(ffmpeg.path, ['-encoders'], {
        signal,
        onLine: (line) => listed.push(line),
        onLog: (line) => logged.push(line),
      });
      return { banner: logged.join('\n'), encoders: namesIn(listed.join('\n')) };
    },
  );
  const zscale = banner.includes('--enable-libzimg');
  const nonfree = banner.includes('--enable-nonfree');
  return { ffmpeg, ffprobe, encoders, zscale, nonfree, version: versionIn(banner), dialect: detectDialect(banner) };
}
