import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Contents } from './folder.js';

const { resolve } = createRequire(import.meta.url);
const own = (...parts: string[]): string =>
  path.join(path.dirname(resolve('screencast-pipeline/package.json')), ...parts);

/** A file of a dependency, found from its entry point because few packages export their bundles. */
function inPackage(name: string, file: string): string {
  const entry = resolve(name);
  return path.join(entry.slice(0, entry.lastIndexOf(`${path.sep}dist${path.sep}`)), file);
}

async function library(name: string, bundle: string): Promise<string> {
  const [licence, code] = await Promise.all(['LICENSE', bundle].map((file) => readFile(inPackage(name, file), 'utf8')));
  return `/*! ${name}\n${licence?.replaceAll('*/', '* /')}*/\n${code?.replace(/^\/\/# sourceMappingURL=.*/m, '')}\n`;
}

const script = (name: string): Promise<string> => readFile(own('dist/pipeline/publish/browser', `${name}.js`), 'utf8');

export const playerFolder = 'player';

/** The styles and scripts that pages load. They are served from the folder, so a page asks no third party for anything. */
export async function playerFiles(streams: boolean): Promise<Contents> {
  const files: Contents = new Map([
    [`${playerFolder}/style.css`, await readFile(own('pipeline/publish/browser/style.css'), 'utf8')],
    [`${playerFolder}/controls.js`, await library('media-chrome', 'dist/iife/index.js')],
    [`${playerFolder}/page.js`, (await Promise.all(['player', 'view', 'outline', 'share'].map(script))).join('')],
  ]);
  if (streams)
    files.set(`${playerFolder}/hls.js`, (await library('hls.js', 'dist/hls.light.min.js')) + (await script('streams')));
  return files;
}
