import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { at } from './files.js';

export const commit = 'c0ffee'.padEnd(40, '0');
export const contents = {
  'config.json': Buffer.from('{ "layers": 2 }'),
  'en/weights v1.bin': randomBytes(300_000),
};
export const weights = 'en/weights v1.bin';
export const model = { name: 'acme-tiny', repo: 'acme/tiny', revision: commit, files: Object.keys(contents) };

export const checksumOf = (file) =>
  (file === weights ? createHash('sha256') : createHash('sha1').update(`blob ${contents[file].length}\0`))
    .update(contents[file])
    .digest('hex');

export const holdsModel = (folder) =>
  model.files.every((file) => readFileSync(path.join(folder, file)).equals(contents[file]));

/** A server on loopback that lasts for the test. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(server, { origin: `http://127.0.0.1:${server.address().port}` });
}

/**
 * Stands in for Hugging Face, and points an empty HF_HOME at it. Like the real one, it redirects a small file within
 * itself and a large one to storage elsewhere; a `mirror` answers directly. `faults` answer the next GETs of the weights.
 */
export async function startHub({ mirror = false } = {}) {
  const hub = { requests: [], faults: [], home: at(randomUUID()) };
  const record = (server, { method, url, headers }) => hub.requests.push({ server, method, url, ...headers });
  const send = (file, request, response, etag) => {
    const from = Number(/^bytes=(\d+)-$/.exec(request.headers.range)?.[1] ?? 0);
    const body = contents[file].subarray(from);
    const head = () => response.writeHead(from ? 206 : 200, { 'content-length': body.length, etag });
    const fault = file === weights && request.method === 'GET' && hub.faults.shift();
    return fault ? fault({ response, head, body }) : head().end(body);
  };
  const storage = await listen((request, response) => {
    record('storage', request);
    send(weights, request, response, `"${'f'.repeat(64)}"`);
  });
  const server = await listen((request, response) => {
    record('hub', request);
    const [, route, file] = /^\/acme\/tiny\/(resolve|cached)\/\w+\/(.*)/.exec(decodeURI(request.url)) ?? [];
    if (!contents[file]) return response.writeHead(404).end();
    const etag = `"${checksumOf(file)}"`;
    response.setHeader('x-repo-commit', commit);
    if (mirror || route === 'cached') return send(file, request, response, etag);
    const target =
      file === weights
        ? { location: `${storage.origin}/blob`, 'x-linked-size': contents[file].length }
        : { location: request.url.replace('resolve', 'cached') };
    response.writeHead(302, { ...target, 'x-linked-etag': etag }).end('Found.');
  });
  for (const name of Object.keys(process.env))
    if (/^(HF_|HUGGINGFACE_|(https?|no)_proxy$)/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('HF_ENDPOINT', server.origin);
  vi.stubEnv('HF_HOME', hub.home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const repo = path.join(hub.home, 'hub', 'models--acme--tiny');
  /** The Range of each GET of the weights. */
  const ranges = () =>
    hub.requests.filter(({ method, url }) => method === 'GET' && /weights/.test(url)).map(({ range }) => range);
  return Object.assign(hub, { server, repo, snapshot: path.join(repo, 'snapshots', commit), ranges });
}

/** A fault that sends this many bytes, and then nothing. */
export const stallAfter =
  (bytes) =>
  ({ head, body }) =>
    head().write(body.subarray(0, bytes));
