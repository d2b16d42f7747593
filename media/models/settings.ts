import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { badInput } from '../errors.js';

// These variables mean what they do to Hugging Face's own tools, so that both find the same files.

function pathIn(variable: string): string | undefined {
  const value = process.env[variable];
  return value ? path.resolve(value.replace(/^~(?=$|[\\/])/, homedir)) : undefined;
}

const isOn = (variable: string): boolean => /^(1|on|yes|true)$/i.test(process.env[variable]?.trim() ?? '');

const hubHome = (): string =>
  pathIn('HF_HOME') ?? path.join(pathIn('XDG_CACHE_HOME') ?? path.join(homedir(), '.cache'), 'huggingface');

export const modelsFolder = (): string =>
  pathIn('HF_HUB_CACHE') ?? pathIn('HUGGINGFACE_HUB_CACHE') ?? path.join(hubHome(), 'hub');

export const isOffline = (): boolean => isOn('HF_HUB_OFFLINE');

export function hubEndpoint(): URL {
  const url = URL.parse(process.env.HF_ENDPOINT?.trim() || 'https://huggingface.co');
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw badInput('HF_ENDPOINT is not a web address. Write it as https://hub.example.com, or unset it.');
}

/** The address of a file. It leaves out the endpoint's user and password, since messages show it. */
export function fileUrl(repo: string, revision: string, file: string): URL {
  const { origin, pathname } = hubEndpoint();
  const parts = [...repo.split('/'), 'resolve', revision, ...file.split('/')].map(encodeURIComponent);
  return new URL(`${origin}${pathname.replace(/\/+$/, '')}/${parts.join('/')}`);
}

export async function hubToken(): Promise<string | undefined> {
  if (isOn('HF_HUB_DISABLE_IMPLICIT_TOKEN')) return undefined;
  const file = pathIn('HF_TOKEN_PATH') ?? path.join(hubHome(), 'token');
  return process.env.HF_TOKEN?.trim() || (await readFile(file, 'utf8').catch(() => '')).trim() || undefined;
}

/** As with curl, the name may be in lower case, and the address may lack `http://`. */
export function proxyIn(variable: 'HTTP_PROXY' | 'HTTPS_PROXY'): string {
  const value = (process.env[variable.toLowerCase()] || process.env[variable] || '').trim();
  return value && !value.includes('://') ? `http://${value}` : value;
}

export type TimeoutVariable = 'HF_HUB_ETAG_TIMEOUT' | 'HF_HUB_DOWNLOAD_TIMEOUT';

/** In milliseconds. A timer that is set beyond 2^31 would fire at once. */
export function timeoutIn(variable: TimeoutVariable): number {
  const seconds = Number(process.env[variable]);
  return Math.min(Math.ceil((seconds > 0 ? seconds : 10) * 1000), 2 ** 31 - 1);
}
