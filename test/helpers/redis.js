import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { execa } from 'execa';
import { at, root, screencast, until } from './files.js';

export const password = 'p@ss word';
export const started = [];

export async function killStarted() {
  for (const child of started) child.kill('SIGKILL');
  await Promise.all(started.splice(0));
}

export function track(child) {
  started.push(child);
  child.said = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (data) => Object.assign(child, { said: child.said + data }));
  return child;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** The name and rules in the docs' ACL line, so that the tests run on what users are told to type. */
const documentedUser = readFileSync(path.join(root, 'docs/batches.md'), 'utf8')
  .match(/^ACL SETUSER (.*)$/m)[1]
  .split(' ')
  .map((word) => word.replace('PASSWORD', password));

/** `url` is the default user's, who may do anything. `aclUrl` is the documented user's. */
export async function startRedis(port, extra = {}) {
  const settings = {
    port,
    bind: '127.0.0.1',
    appendonly: 'yes',
    save: '',
    requirepass: password,
    dir: path.dirname(at(`redis-${port}/x`)),
    ...extra,
  };
  const flags = Object.entries(settings).flatMap(([key, value]) => [`--${key}`, `${value}`]);
  const child = track(execa('redis-server', [...flags, '--user', ...documentedUser], { reject: false }));
  await until(() => child.said.includes('Ready to accept'));
  const urlOf = (user) => `redis://${user}:${encodeURIComponent(password)}@127.0.0.1:${port}`;
  const cli = async (...args) =>
    (await execa('redis-cli', ['-h', '127.0.0.1', '-p', `${port}`, ...args], { env: { REDISCLI_AUTH: password } }))
      .stdout;
  return { child, port, url: urlOf(''), aclUrl: urlOf(documentedUser[0]), cli };
}

export async function startWorker(url, ffmpeg, flags = []) {
  const child = track(
    screencast(['worker', '--queue', url, '--jobs', '1', ...flags], {
      env: { FFMPEG_PATH: ffmpeg?.path ?? process.env.FFMPEG_PATH },
    }),
  );
  await until(() => child.said.includes('Taking work'));
  return { child };
}
