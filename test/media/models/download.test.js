import { existsSync, readdirSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { execa } from 'execa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchPath } from '../../../media/files/index.js';
import { fetchModel } from '../../../media/models/index.js';
import { at, failure, root, until } from '../../helpers/files.js';
import { contents, holdsModel, model, stallAfter, startHub, weights } from '../../helpers/hub.js';

const partials = ({ home }) =>
  (existsSync(home) ? readdirSync(home, { recursive: true }) : [])
    .filter((name) => name.endsWith('partial'))
    .map((name) => path.join(home, name));

/** Starts a download, and interrupts it once 100 kB of the weights are on disk. */
function interrupt(hub) {
  const stop = new AbortController();
  hub.faults.push(stallAfter(100_000));
  return failure(fetchModel(model, { signal: stop.signal, onProgress: (done) => done > 100_000 && stop.abort() }));
}

const garbled = ({ head, body }) => head().end(Buffer.from(body).reverse());

test.each([false, true])('a model is downloaded once, with progress (mirror: %s)', async (mirror) => {
  const hub = await startHub({ mirror });
  const seen = [];
  const folder = await fetchModel({ ...model, revision: 'main' }, { onProgress: (...figures) => seen.push(figures) });
  expect(folder).toBe(hub.snapshot);
  expect(holdsModel(folder)).toBe(true);
  expect([seen[0], seen.at(-1)]).toEqual([
    [0, 300_015],
    [300_015, 300_015],
  ]);
  expect(seen).toEqual(seen.toSorted(([a], [b]) => a - b));
  hub.requests.length = 0;
  expect([await fetchModel(model), await fetchModel({ ...model, revision: 'main' })]).toEqual([folder, folder]);
  expect(hub.requests).toEqual([]);
});

test('an interrupted download is continued by the next run', async () => {
  const hub = await startHub();
  expect(await interrupt(hub)).toMatchObject({ code: 'interrupted' });
  expect(existsSync(path.join(hub.snapshot, weights))).toBe(false);
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(hub.ranges()).toEqual([undefined, 'bytes=100000-']);
  expect(partials(hub)).toEqual([]);
});

test.each([
  ['damaged', (file) => writeFileSync(file, 'noise', { flag: 'r+' }), ['bytes=100000-', undefined]],
  ['too long', (file) => truncateSync(file, 400_000), [undefined]],
])('an unfinished download that is %s starts over', async (_, damage, ranges) => {
  const hub = await startHub();
  await interrupt(hub);
  damage(partials(hub)[0]);
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(hub.ranges().slice(1)).toEqual(ranges);
});

test('a server that ignores Range is read from the start', async () => {
  const hub = await startHub();
  await interrupt(hub);
  hub.faults.push(({ response }) => response.end(contents[weights]));
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(hub.ranges()).toHaveLength(2);
});

test('a connection that keeps breaking is continued for as long as it gains', async () => {
  const hub = await startHub();
  const breaks = ({ head, body, response }) => head().write(body.subarray(0, 1000), () => response.socket.end());
  hub.faults.push(({ response }) => response.writeHead(503).end(), breaks, breaks, breaks);
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(hub.ranges()).toEqual([undefined, undefined, 'bytes=1000-', 'bytes=2000-', 'bytes=3000-']);
});

test('a download that stalls is continued after HF_HUB_DOWNLOAD_TIMEOUT', async () => {
  const hub = await startHub();
  vi.stubEnv('HF_HUB_DOWNLOAD_TIMEOUT', '0.5');
  vi.stubEnv('HF_HUB_ETAG_TIMEOUT', '1500000000');
  hub.faults.push(stallAfter(1000));
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(hub.ranges().at(-1)).toBe('bytes=1000-');
});

test('what arrives damaged is never used, and the next run mends it', async () => {
  const hub = await startHub();
  hub.faults.push(garbled, garbled);
  const error = await failure(fetchModel(model));
  expect(error).toMatchObject({ code: 'download-failed', message: expect.stringContaining('arrived damaged') });
  expect(existsSync(path.join(hub.snapshot, weights))).toBe(false);
  expect(holdsModel(await fetchModel(model))).toBe(true);
});

test.each(model.files)('%s is downloaded again, alone, when it is damaged on disk', async (file) => {
  const hub = await startHub({ mirror: true });
  writeFileSync(path.join(await fetchModel(model), file), 'noise', { flag: 'r+' });
  // Some file systems would give so quick a change the same time.
  utimesSync(path.join(hub.snapshot, file), 1, 1);
  hub.requests.length = 0;
  const onStart = vi.fn();
  expect(holdsModel(await fetchModel(model, { onStart }))).toBe(true);
  expect(onStart.mock.calls).toEqual([[{ bytes: contents[file].length, damaged: true }]]);
  expect(hub.requests.filter(({ method }) => method === 'GET')).toHaveLength(1);
});

test('runs that start together download each file once', async () => {
  const hub = await startHub();
  const folders = await Promise.all([1, 2, 3].map(() => fetchModel(model)));
  expect(folders.map(holdsModel)).toEqual([true, true, true]);
  expect(hub.ranges()).toEqual([undefined]);
});

test('a download whose owner shows no life is taken over', async () => {
  const hub = await startHub();
  await interrupt(hub);
  const owned = scratchPath(path.dirname(partials(hub)[0]));
  writeFileSync(owned, contents[weights].subarray(0, 200_000));
  utimesSync(owned, 1, 1);
  expect(holdsModel(await fetchModel(model))).toBe(true);
  expect(hub.ranges().at(-1)).toBe('bytes=200000-');
  expect(partials(hub)).toEqual([]);
});

test("a run waits for another process's download, and continues it when that one is killed", async () => {
  const hub = await startHub();
  const program = `require('./media/models/index.ts').fetchModel(${JSON.stringify(model)})`;
  const options = {
    bundle: true,
    platform: 'node',
    outfile: at('fetch.cjs'),
    logLevel: 'error',
    define: { 'import.meta.url': '__filename' },
  };
  buildSync({ ...options, stdin: { contents: program, resolveDir: root } });
  hub.faults.push(stallAfter(100_000));
  const other = execa(process.execPath, [options.outfile], { reject: false });
  onTestFinished(() => void other.kill('SIGKILL'));
  await until(() => partials(hub).some((file) => statSync(file, { throwIfNoEntry: false })?.size === 100_000));
  let shown = 0;
  const waiting = fetchModel(model, { onProgress: (done) => (shown = done) });
  await until(() => shown === 100_000);
  expect(hub.ranges()).toEqual([undefined]);
  other.kill('SIGKILL');
  expect(holdsModel(await waiting)).toBe(true);
  expect(hub.ranges()).toEqual([undefined, 'bytes=100000-']);
});
