import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { Queue } from 'bullmq';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { loadPreset } from '../../pipeline/index.js';
import { at, screencast, until, write } from '../helpers/files.js';
import { count, numbered } from '../helpers/make.js';
import { numbers } from '../helpers/read.js';
import { freePort, killStarted, password, started, startRedis, startWorker, track } from '../helpers/redis.js';
import { standIn } from '../helpers/stand-in.js';

let take;
beforeAll(async () => {
  take = await numbered('take.mov', { frames: 30, beeps: [0.5] });
});
afterEach(killStarted);

/** An ffmpeg that reads at the recording's own pace, so that there is a middle of an encode to hit. */
const slow = (name) => standIn(name, 'case "$*" in *.mov*) set -- -re "$@";; esac');

function submit(name, url, files = 6, flags = []) {
  for (const index of count(0, files)) cpSync(take, at(`${name}/${index}.mov`));
  return track(screencast(['batch', name, '-o', `${name}-out`, '--queue', url, '--json', ...flags]));
}

async function expectWhole(name, batch, files = 6) {
  expect(JSON.parse((await batch).stdout)).toMatchObject({ ok: true, items: { length: files } });
  for (const index of count(0, files)) expect(await numbers(at(`${name}-out/${index}.mp4`), 30)).toEqual(count(0, 30));
  expect(readdirSync(at(`${name}-out`)).filter((each) => each.endsWith('.partial'))).toEqual([]);
  for (const { said, spawnfile } of started) if (spawnfile !== 'redis-server') expect(said).not.toMatch(/p(@|%40)ss/);
}

test.each(['SIGKILL', 'SIGTERM'])('a worker that gets %s in mid-encode loses nothing', async (signal) => {
  const { aclUrl: url } = await startRedis(await freePort());
  const ffmpeg = slow(signal.toLowerCase());
  const { child: doomed } = await startWorker(url, ffmpeg);
  await startWorker(url, slow('other'));
  const batch = submit(signal, url);
  await until(
    () =>
      ffmpeg.running(/\.mov/).length &&
      readdirSync(at(`${signal}-out`)).some((name) => name.includes(`-${doomed.pid}-`)),
  );
  doomed.kill(signal);
  expect((await doomed).exitCode).toBe(signal === 'SIGTERM' ? 0 : undefined);
  await expectWhole(signal, batch);
});

test.each(['yes', 'no'])('Redis restarts in mid-batch, with persistence: %s', async (persistence) => {
  const { aclUrl: url, port, child } = await startRedis(await freePort(), { appendonly: persistence });
  const ffmpeg = slow(`restart-${persistence}`);
  await Promise.all([startWorker(url, ffmpeg), startWorker(url, ffmpeg)]);
  const batch = submit(persistence, url);
  await until(() => ffmpeg.calls(/\.mov/).length > 2);
  child.kill('SIGKILL');
  await until(() => batch.said.includes('is lost'));
  await startRedis(port, { appendonly: persistence });
  await expectWhole(persistence, batch);
});

test('a transient fault is tried again, a bad file is not, and workers make the pages', async () => {
  const { aclUrl: url } = await startRedis(await freePort());
  const { child } = await startWorker(
    url,
    standIn('flaky', `case "$*" in *0.mov*) mkdir ${at('failed')} && exit 1;; esac`),
  );
  write('retry/bad.mov', 'text');
  const { stdout, exitCode } = await submit('retry', url, 1, ['--publish']);
  expect(JSON.parse(stdout).items).toMatchObject([{ status: 'written' }, { error: { code: 'invalid-input' } }]);
  expect([exitCode, existsSync(at('failed')), child.said.match(/is not a video/g).length]).toEqual([1, true, 1]);
  expect(existsSync(at('retry-out/0.page/poster.jpg'))).toBe(true);
});

test('a worker refuses jobs that leave its root or carry more than settings', async () => {
  const { url, port } = await startRedis(await freePort());
  cpSync(take, at('root/in.mov'));
  symlinkSync('..', at('root/link'));
  await startWorker(url, undefined, ['--root', 'root']);
  const preset = await loadPreset('web-mp4');
  const job = (output, rest) => ({
    version: 1,
    source: at('root/in.mov'),
    outputs: [{ file: at('root/out.mp4'), preset, ...output }],
    ...rest,
  });
  const queue = new Queue('screencast-1', { connection: { host: '127.0.0.1', port, password } });
  const answer = async (data) => {
    const { id } = await queue.add('convert', data);
    return (await until(async () => (await queue.getJob(id)).returnvalue)).error?.message;
  };
  expect(await answer(job({}, { source: take }))).toMatch('outside');
  expect(await answer(job({ file: at('root/link/escaped.mp4') }))).toMatch('outside');
  expect(await answer(job({ file: `${at('root')}/../escaped.mp4` }))).toMatch('plain absolute path');
  expect(await answer(job({ file: at('root/.profile') }))).toMatch('not a name for mp4');
  expect(await answer(job({}, { args: ['-y'] }))).toMatch('not a known key');
  expect(await answer(job({ preset: { ...preset, video: { codec: 'h264 -f null' } } }))).toMatch('video.codec');
  expect(await answer(job({ preset: { extends: write('outside.yaml', 'extends: web-mp4') } }))).toMatch('extends');
  expect([readdirSync(at('root')), existsSync(at('escaped.mp4'))]).toEqual([['in.mov', 'link'], false]);
  expect(await answer(job())).toBeUndefined();
  await queue.close();
});

test('no Redis, a wrong password, a mistyped flag and no worker each get a clear message, without the password', async () => {
  const { url } = await startRedis(await freePort());
  const said = async (...args) => {
    const { stdout, stderr, exitCode } = await screencast([...args, '--json']);
    expect(stdout + stderr).not.toMatch(/p(@|%40)ss|hunter/);
    return `${exitCode} ${stderr}`;
  };
  const run = ['batch', take, '-o', 'none-out'];
  expect(await said(...run, '--queue', url.replace(/\d+$/, await freePort()))).toMatch(
    /^1 Cannot use Redis.*ECONNREFUSED/,
  );
  expect(await said('worker', '--queue', url.replace(/:p.*@/, ':hunter2@'))).toMatch(
    /^1 .*did not accept the password/,
  );
  expect(await said(...run, `--queu=${url}`)).toMatch(/^2 unknown option/);
  expect(await said(...run, '--queue', url.replace('p%40', 'hunter/'))).toMatch(/^2 --queue is not a Redis URL/);
  await startWorker(`${url}/1`);
  expect(await said(...run, '--queue', url)).toMatch(/^1 .*No worker is listening.*Start one/s);
});
