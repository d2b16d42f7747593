import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { fetchModel, ModelNotFoundError } from '../../../media/models/index.js';
import { cacheInfo, clearCache } from '../../../pipeline/index.js';
import { Meter, sessionModel } from '../../../pipeline/runtime/index.js';
import { at, failure, screencast, write } from '../../helpers/files.js';
import { checksumOf, commit, contents, holdsModel, listen, model, startHub, weights } from '../../helpers/hub.js';

function put(file, content) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
}

/** Lays the model out as Hugging Face's Python library does. */
function cacheAsPython({ repo }, snapshot, files = model.files) {
  for (const file of files) {
    const [blob, link] = [path.join(repo, 'blobs', checksumOf(file)), path.join(repo, 'snapshots', snapshot, file)];
    put(blob, contents[file]);
    mkdirSync(path.dirname(link), { recursive: true });
    symlinkSync(path.relative(path.dirname(link), blob), link);
  }
}

const linking = test.skipIf(process.platform === 'win32');

test.each([
  ['HF_TOKEN', () => 'hf_test'],
  ['HF_TOKEN_PATH', () => write('token', 'hf_test\n')],
])('the token in %s goes to the hub, and not to its storage', async (variable, value) => {
  const hub = await startHub();
  vi.stubEnv(variable, value());
  await fetchModel(model);
  const sent = new Set(hub.requests.map(({ server, authorization }) => `${server}: ${authorization}`));
  expect([...sent]).toEqual(['hub: Bearer hf_test', 'storage: undefined']);
});

test("the proxy is used, unless NO_PROXY names the hub's host", async () => {
  const hub = await startHub({ mirror: true });
  const tunnels = [];
  const proxy = (await listen()).on('connect', ({ url }, socket) => {
    tunnels.push(url);
    const onward = connect(hub.server.address().port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const end of [socket, onward]) end.on('error', () => undefined);
    socket.pipe(onward).pipe(socket);
  });
  vi.stubEnv('HTTP_PROXY', new URL(proxy.origin).host);
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(tunnels.splice(0)).toContain(new URL(hub.server.origin).host);
  vi.stubEnv('NO_PROXY', '127.0.0.1');
  vi.stubEnv('HF_HUB_CACHE', at('elsewhere'));
  expect(await fetchModel(model)).toBe(at('elsewhere', 'models--acme--tiny', 'snapshots', commit));
  expect(tunnels).toEqual([]);
});

test.each([
  ['HF_HUB_OFFLINE is set', () => vi.stubEnv('HF_HUB_OFFLINE', '1')],
  ['cannot be reached (ECONNREFUSED)', (hub) => hub.server.close()],
])('where "%s", doing what the error says is enough', async (cause, goOffline) => {
  const hub = await startHub();
  goOffline(hub);
  const branch = { ...model, revision: 'main' };
  const { code, message } = await failure(fetchModel(branch));
  expect([code, message]).toEqual(['download-failed', expect.stringContaining(cause)]);
  for (const [, url, file] of message.matchAll(/^ {2}(http\S+)\n {4}as (.+)/gm))
    put(file, contents[decodeURI(url).replace(`${hub.server.origin}/acme/tiny/resolve/main/`, '')]);
  expect(holdsModel(await fetchModel(branch))).toBe(true);
  expect(hub.requests).toEqual([]);
});

test('a name that the hub lacks is told apart, and leaves nothing behind', async () => {
  const hub = await startHub();
  mkdirSync(hub.home);
  expect(await failure(fetchModel({ ...model, files: ['config.json', 'typo'] }))).toBeInstanceOf(ModelNotFoundError);
  expect(await failure(fetchModel({ ...model, files: ['../outside'] }))).toMatchObject({ code: 'invalid-input' });
  expect(readdirSync(hub.home)).toEqual([]);
});

test.each([
  [401, 'Check HF_TOKEN'],
  [200, 'wants you to sign in'],
])('an answer of %i with a web page is explained', async (status, advice) => {
  await startHub();
  const { origin } = await listen((_, response) => response.writeHead(status, { etag: '"page"' }).end('<p>Sign in'));
  vi.stubEnv('HF_ENDPOINT', origin.replace('//', '//me:hunter2@'));
  const { message } = await failure(fetchModel(model));
  expect(message).toContain(advice);
  expect(message).not.toContain('hunter2');
});

test('a folder that cannot be written is named, with the variable that moves it', async () => {
  await startHub();
  vi.stubEnv('HF_HOME', write('a-file', '.'));
  const { code, message } = await failure(fetchModel(model));
  expect([code, message]).toEqual([
    'io-failed',
    expect.stringContaining(`${at('a-file')}${path.sep}hub (HF_HUB_CACHE`),
  ]);
});

linking("another tool's copy is used without a network, and replaced where it is damaged", async () => {
  const hub = await startHub();
  cacheAsPython(hub, commit);
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect([hub.requests, (await cacheInfo()).models]).toEqual([[], []]);
  const blob = path.join(hub.repo, 'blobs', checksumOf(weights));
  writeFileSync(blob, 'noise');
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(readFileSync(blob, 'utf8')).toBe('noise');
});

linking("another tool's copy from another commit is not downloaded again, or cleared", async () => {
  const hub = await startHub();
  const older = 'a'.repeat(40);
  cacheAsPython(hub, older);
  const before = readdirSync(hub.home, { recursive: true });
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(hub.requests.filter(({ method }) => method === 'GET')).toEqual([]);
  await clearCache({ models: true });
  expect(readdirSync(hub.home, { recursive: true })).toEqual(before);
  expect(holdsModel(path.join(hub.repo, 'snapshots', older))).toBe(true);
});

test('models are listed, outlast the cache, and go with --models', async () => {
  const hub = await startHub();
  hub.faults.push(({ response }) => response.writeHead(403).end());
  await failure(fetchModel(model));
  expect((await cacheInfo()).models).toMatchObject([{ bytes: 15, complete: false }]);
  await fetchModel(model);
  await clearCache();
  const listed = { name: 'acme-tiny', repo: 'acme/tiny', folder: hub.snapshot, bytes: 300_015, complete: true };
  expect(await cacheInfo()).toMatchObject({ bytes: 0, models: [listed] });
  expect((await screencast(['cache', 'clear', '--models'])).stdout).toMatch(/Removed these.*\n +acme-tiny +301 kB$/);
  expect(readdirSync(path.join(hub.home, 'hub'))).toEqual([]);
});

test("a session notes a first download, and reports it beside the work's own fraction", async () => {
  await startHub();
  const [seen, notes] = [[], []];
  const session = { meter: new Meter((progress) => seen.push(progress)), note: (text) => notes.push(text) };
  session.meter.task(1).update(0.25);
  await sessionModel(session, model);
  await sessionModel(session, model);
  expect(notes).toEqual([expect.stringContaining('acme-tiny (1 MB) is downloaded once')]);
  expect(seen.map(({ fraction }) => fraction)).toEqual(seen.map(() => 0.25));
  expect(seen.at(-2).download).toEqual({ name: 'acme-tiny', done: 300_015, total: 300_015 });
  expect(seen.at(-1).download).toBeUndefined();
});
