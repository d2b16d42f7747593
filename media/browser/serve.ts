import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import path from 'node:path';
import { unescape as decodePath } from 'node:querystring';
import { readableFile } from '../files/index.js';
import { hasLocalHost, listen } from '../server/listen.js';
import { answerText, answerWith } from '../server/private-server.js';
import { sendFile } from '../server/send-file.js';
import { type SiteFiles, siteFiles } from './site-files.js';

/** A page may show its own address, which should be the same in every take. */
const steadyPort = 4680;

async function answer(
  page: string,
  site: SiteFiles,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<unknown> {
  if (!hasLocalHost(request)) return answerText(response, 403, 'Use 127.0.0.1.');
  const isNavigation = request.headers.accept?.includes('text/html');
  // A mock-up's form may post to its next page.
  if (!isNavigation && request.method !== 'GET' && request.method !== 'HEAD')
    return answerText(response, 405, 'This server only reads.');
  const [, urlPath = '', query = ''] = /^\/([^?]*)(.*)/.exec(request.url ?? '') ?? [];
  const name = decodePath(urlPath);
  const isFolder = /(^|\/)$/.test(name);
  let file = await site.find(isFolder ? `${name}index.html` : name);
  if (!file && !isFolder) {
    file = await site.find(`${name}.html`);
    if (!file && (await site.find(`${name}/index.html`)))
      return response.writeHead(302, { Location: `./${urlPath.split('/').at(-1)}/${query}` }).end();
  }
  // A single-page app draws its own routes. A missing page or a hidden file is no route.
  if (isNavigation && site.scripted && !/\.html?$|(^|[\\/])\./i.test(name)) file ??= page;
  if (!file) return answerText(response, 404, 'Not found.');
  response.setHeader('Cache-Control', 'no-cache');
  if (!/\.html?$/i.test(file)) return sendFile(file, await stat(file), request, response);
  // A charset in the header would overrule the one that a page in another encoding declares.
  const html = await readFile(file);
  return answerWith(response, 200, `text/html${isUtf8(html) ? '; charset=utf-8' : ''}`, html);
}

/** Serves a local HTML file, and what it refers to, to this machine alone. `url` is the page's own. */
export async function serveSite(file: string, projectFolder: string): Promise<{ url: string; close(): Promise<void> }> {
  const page = path.resolve(file);
  await readableFile(page);
  const site = await siteFiles(page, path.resolve(projectFolder));
  const server = createServer((request, response) =>
    answer(page, site, request, response).catch(() => response.destroy()),
  );
  const { url, close } = await listen(server, steadyPort).catch(() => listen(server, 0));
  return { url: url + site.address.split('/').map(encodeURIComponent).join('/'), close };
}
