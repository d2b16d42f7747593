import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, Worker } from 'bullmq';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { screencast, until } from '../helpers/files.js';
import { numbered } from '../helpers/make.js';
import { freePort, killStarted, password, startRedis, startWorker, track } from '../helpers/redis.js';
import { standIn } from '../helpers/stand-in.js';

let take;
beforeAll(async () => {
  take = await numbered('take.mov', { frames: 30 });
});
afterEach(killStarted);

/** A command that hangs is killed, and then has no exit code. */
const run = (args, options) =>
  track(screencast([...args, '--json'], { timeout: 20_000, killSignal: 'SIGKILL', ...options }));
const worker = (url, options) => run(['worker', '--queue', url], options);
let batches = 0;
const batch = (url) => run(['batch', take, '-o', `out-${batches++}`, '--queue', url]);
const stuckFfmpeg = (name) => standIn(name, 'case "$*" in *.mov*) exec sleep 60;; esac');
const exitCodeWithin = (seconds, child) =>
  Promise.race([child.then(({ exitCode }) => exitCode), sleep(1000 * seconds, 'still running', { ref: false })]);

async function errorOf(child) {
  const { stdout, stderr, exitCode } = await child;
  expect(exitCode).toBeGreaterThan(0);
  expect(stdout + stderr).not.toMatch(/p(@|%40)ss|hunter/);
  const { code, message } = JSON.parse(stdout).error;
  return `${code}: ${message}`;
}

test('the documented user converts, in the database that ?db= names, and nothing warns', async () => {
  const { aclUrl, cli } = await startRedis(await freePort());
  const { child } = await startWorker(`${aclUrl}?db=2`);
  const { stdout, stderr } = await batch(`${aclUrl}/2`);
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, items: [{ status: 'written' }] });
  expect(stderr + child.said).not.toMatch(/NOPERM|No worker/);
  expect((await cli('info', 'keyspace')).match(/^db\d+/gm)).toEqual(['db2']);
  expect(Number(await cli('-n', '2', 'ttl', 'bull:screencast-1:heartbeat'))).toBeGreaterThan(0);
});

test('without CLIENT LIST, a batch tells a busy worker from one that has just died', async () => {
  const [busy, dead] = [await startRedis(await freePort()), await startRedis(await freePort())];
  const { child: stuck } = await startWorker(busy.aclUrl, stuckFfmpeg('busy'));
  const { child } = await startWorker(dead.aclUrl);
  const waiting = batch(busy.aclUrl);
  child.kill('SIGKILL');
  expect(await errorOf(batch(dead.aclUrl))).toMatch(/^queue-failed: No worker is listening/);
  expect(waiting.said).not.toMatch('No worker');
  stuck.kill('SIGTERM');
  expect(await exitCodeWithin(5, stuck)).toBe(0);
});

test('workers and batches of 0.1.0, which go by CLIENT LIST alone, mix with these', async () => {
  const { url, port } = await startRedis(await freePort());
  const connection = { host: '127.0.0.1', port, password };
  const queue = new Queue('screencast-1', { connection });
  const { child } = await startWorker(url);
  expect(await queue.getWorkers()).toHaveLength(1);
  await queue.close();
  child.kill('SIGTERM');
  await child;
  const outcome = { made: [], notes: [], error: { code: 'invalid-input', message: 'From the old worker.' } };
  const old = new Worker('screencast-1', () => sleep(6000, outcome), { connection });
  const { stdout, stderr } = await batch(url);
  await old.close();
  expect(stdout).toMatch('From the old worker.');
  expect(stderr).not.toMatch('No worker');
});

test.each([
  ['resetkeys ~other:*', /NOPERM.*key/],
  ['-@scripting', /NOPERM.*'eval/],
  ['-select', /NOPERM.*'select'/],
  ['-rpoplpush -lpush', /executing the script|ACL failure in script/],
])('with %s, worker and batch fail, quoting Redis and giving the fix', async (rules, quoted) => {
  const { aclUrl, cli } = await startRedis(await freePort());
  await cli('acl', 'setuser', 'screencast', ...rules.split(' '));
  for (const error of await Promise.all([worker, batch].map((start) => errorOf(start(`${aclUrl}/1`))))) {
    expect(error).toMatch(quoted);
    expect(error).toMatch(/^queue-failed: .*~bull:screencast-1:\* \+@all -@dangerous/);
  }
});

test("a denial on the worker's blocking connection ends it too", async () => {
  const { aclUrl, cli } = await startRedis(await freePort());
  await cli('acl', 'setuser', 'screencast', '-@blocking');
  expect(await errorOf(worker(aclUrl))).toMatch(/^queue-failed: .*NOPERM.*'bzpopmin'/);
});

test('rights that are taken away in mid-encode end worker and batch at once', async () => {
  const { aclUrl, cli } = await startRedis(await freePort());
  const ffmpeg = stuckFfmpeg('revoked');
  const both = [worker(aclUrl, { env: { FFMPEG_PATH: ffmpeg.path } }), batch(aclUrl)];
  await until(() => ffmpeg.calls(/\.mov/).length, 15);
  await cli('acl', 'setuser', 'screencast', 'resetkeys');
  expect(await Promise.all(both.map((child) => exitCodeWithin(5, child)))).toEqual([1, 1]);
  for (const child of both) expect(await errorOf(child)).toMatch(/^queue-failed: .*NOPERM/);
});

test('a full Redis is quoted, and the worker waits for room without spinning', async () => {
  const { url, cli } = await startRedis(await freePort(), { maxmemory: 1 });
  const { child } = await startWorker(url);
  expect(await errorOf(batch(url))).toMatch(/^queue-failed: .*OOM/);
  expect(child.said.match(/OOM/g)).toHaveLength(1);
  expect(Number((await cli('info', 'stats')).match(/total_error_replies:(\d+)/)[1])).toBeLessThan(500);
  await cli('config', 'set', 'maxmemory', '0');
  expect((await batch(url)).exitCode).toBe(0);
});

test('a worker waits while Redis loads its data', async () => {
  const slowLoad = { appendonly: 'no', 'key-load-delay': 10_000, 'loading-process-events-interval-bytes': 1024 };
  const {
    aclUrl,
    port,
    cli,
    child: server,
  } = await startRedis(await freePort(), { ...slowLoad, rdbcompression: 'no' });
  const { child } = await startWorker(aclUrl);
  await cli('eval', 'for i = 1, 300 do redis.call("set", i, string.rep("x", 1024)) end', '0');
  await cli('shutdown', 'save');
  await server;
  await startRedis(port, slowLoad);
  expect(await cli('info', 'errorstats')).toMatch('LOADING');
  expect((await batch(aclUrl)).exitCode).toBe(0);
  expect(child.said.match(/is lost|Connected|LOADING/g)).toEqual(['is lost', 'Connected']);
});

test.each(['SIGKILL', 'SIGSTOP'])('SIGTERM ends a busy worker whose Redis got %s', async (signal) => {
  const { url, child: server } = await startRedis(await freePort());
  const ffmpeg = stuckFfmpeg(`after-${signal.toLowerCase()}`);
  const { child } = await startWorker(url, ffmpeg, ['--jobs', '2']);
  batch(url);
  await until(() => ffmpeg.calls(/\.mov/).length);
  server.kill(signal);
  await sleep(1500);
  child.kill('SIGTERM');
  expect(await exitCodeWithin(12, child)).toBe(0);
});

test('a missing database, two databases and a password that is not UTF-8 are each named', async () => {
  const { url } = await startRedis(await freePort());
  const withPassword = (text) => url.replace(/:p.*@/, `:${text}@`);
  // Node reads a byte of the environment that is not UTF-8 as U+FFFD.
  const env = { SCREENCAST_QUEUE_PASSWORD: 'hunter\uFFFD' };
  expect.soft(await errorOf(worker(`${url}/99`))).toMatch(/^queue-failed: .*no database 99.*DB index is out of range/);
  expect.soft(await errorOf(batch(`${url}/1?db=2`))).toMatch(/^invalid-input: --queue names two databases/);
  expect.soft(await errorOf(batch(withPassword('hunter%ff')))).toMatch(/^invalid-input: --queue .*not UTF-8.*%25/);
  expect.soft(await errorOf(worker(withPassword(''), { env }))).toMatch(/^queue-failed: .*not UTF-8/);
});
