import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import path from 'node:path';
import { statIfThere } from '../files/paths.js';
import { hasLocalHost, listen } from './listen.js';
import { publicFile } from './public-file.js';
import { sendFile } from './send-file.js';

export interface LocalServer {
  url: string;
  /** Has every open page load again. */
  reload(): void;
  close(): Promise<void>;
}

interface Site {
  root: string;
  /** Files from elsewhere, by the name that they have in the root. */
  extras?: ReadonlyMap<string, string>;
}

const eventsPath = '/.screencast-events';
const reloader = `<script>if (top === self) new EventSource('${eventsPath}').onmessage = () => location.reload()</script>`;

/** The file that a URL's path names. */
async function fileAt({ root, extras }: Site, urlPath: string): Promise<string | undefined> {
  try {
    const name = decodeURIComponent(urlPath).slice(1) + (urlPath.endsWith('/') ? 'index.html' : '');
    return extras?.get(name) ?? (await publicFile(root, name));
  } catch {
    return undefined;
  }
}

async function answer(
  site: Site,
  pages: Set<ServerResponse>,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<unknown> {
  const refuse = (status: number, text: string): unknown =>
    response.writeHead(status, { 'Content-Type': 'text/plain' }).end(text);
  if (!hasLocalHost(request)) return refuse(403, 'Use 127.0.0.1.');
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'This server only reads.');
  const [urlPath = '/'] = (request.url ?? '/').split('?');
  if (urlPath === eventsPath) {
    pages.add(response.on('close', () => pages.delete(response)));
    return response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
  }
  const file = await fileAt(site, urlPath);
  const found = file === undefined ? undefined : await statIfThere(file);
  if (found?.isDirectory()) return response.writeHead(302, { Location: `./${urlPath.split('/').at(-1)}/` }).end();
  if (!file || !found?.isFile()) return refuse(404, 'Not found.');

  const extension = path.extname(file).toLowerCase();
  response.setHeader('Cache-Control', 'no-cache');
  if (extension === '.html') {
    const page = Buffer.concat([await readFile(file), Buffer.from(reloader)]);
    return response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(page);
  }
  return sendFile(file, found, request, response);
}

/** Serves a folder to this machine alone. */
export async function serve(site: Site, port: number): Promise<LocalServer> {
  const pages = new Set<ServerResponse>();
  const server = createServer((request, response) =>
    answer(site, pages, request, response).catch(() => response.destroy()),
  );
  return {
    ...(await listen(server, port)),
    reload() {
      for (const page of pages) page.write('data: changed\n\n');
    },
  };
}
