import { randomBytes } from 'node:crypto';
import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { batch, build, embed, publish } from '../../pipeline/index.js';
import { numberAt, play, useChromium } from '../helpers/browser.js';
import { at, root, screencast, write } from '../helpers/files.js';
import { count, numbered } from '../helpers/make.js';
import { refuse, s3Environment, useS3 } from '../helpers/s3.js';

const open = useChromium();
const s3 = useS3();

function start(folder, prefix, flags = [], env = {}) {
  const target = prefix.startsWith('s3:') ? prefix : `s3://videos/${prefix}`;
  return screencast(['upload', folder, target, '--endpoint', s3.endpoint, '--json', ...flags], {
    env: { ...s3Environment, ...env },
  });
}

async function upload(...args) {
  const { stdout, stderr, exitCode } = await start(...args);
  return { ...JSON.parse(stdout), exitCode, printed: stdout + stderr };
}

const fetched = (key) => fetch(`${s3.endpoint}/videos/${key}`);
const writes = () => s3.requests.filter(({ method }) => method !== 'GET');

/** Builds into the project's own folder, so that the source lies beside what is published. */
function project(name, keys = {}, clip = {}) {
  cpSync(at('take.mp4'), at(name, 'source.mp4'));
  const text = {
    clips: [{ file: 'source.mp4', ...clip }],
    outputs: [{ file: 'my talk+1.m3u8' }],
    publish: {},
    ...keys,
  };
  return build(write(`${name}/screencast.json`, JSON.stringify(text)), { output: at(name) });
}

beforeAll(async () => {
  await numbered('take.mp4', { frames: 150, fps: 10, width: 480, height: 270, beeps: [1] });
  write('words.srt', '00:00:01,000 --> 00:00:02,000\nHello');
  await publish(at('take.mp4'), { output: at('large') });
  // Bytes after an MP4's last box make it need three parts.
  appendFileSync(at('large/take.mp4'), randomBytes(17 * 2 ** 20));
});

test('a folder with HLS plays from the bucket, and a second upload sends nothing', async () => {
  await project('tour', {}, { captions: '../words.srt' });
  const { url, sent } = await upload('tour', 'a/tour');
  expect(sent.filter((name) => /source|screencast|srt/.test(name))).toEqual([]);
  const order = writes()
    .map(({ key }) => key)
    .filter((key) => !key.includes('.screencast'));
  expect(order.slice(-3)).toEqual(['a/tour/my talk+1.m3u8', 'a/tour/embed.html', 'a/tour/index.html']);
  expect(
    writes().flatMap(({ headers }) => Object.keys(headers).filter((name) => /checksum|trailer/.test(name))),
  ).toEqual([]);

  const page = await open(url);
  expect(await play(page)).toMatchObject({ width: 480 });
  expect(await numberAt(page, 12.05)).toBe(120);
  expect(page.faults).toEqual([]);
  const headersOf = async (ending) => {
    const { headers } = await fetched(`a/tour/${sent.find((name) => name.endsWith(ending))}`);
    return `${headers.get('content-type')} | ${headers.get('cache-control')}`;
  };
  expect(await Promise.all(['index.html', 'captions.vtt', '.m4s'].map(headersOf))).toEqual([
    'text/html; charset=utf-8 | no-cache',
    'text/vtt; charset=utf-8 | public, max-age=300',
    'video/iso.segment | public, max-age=31536000, immutable',
  ]);

  s3.requests = [];
  expect(await upload('tour', 'a/tour')).toMatchObject({ ok: true, sent: [], unchanged: sent });
  expect(writes()).toEqual([]);
});

test("stale files are named, and --delete removes those alone, past 1,000 keys of others'", async () => {
  await project('edit');
  const first = await upload('edit', 'edit');
  for (const number of count(0, 1050))
    await fetch(`${s3.endpoint}/videos/edit/a-${number}.txt`, { method: 'PUT', body: 'theirs' });
  await project('edit', { publish: { baseUrl: 'https://example.com/edit/' } }, { redact: ['0,0,40x40'] });
  const segments = first.sent.filter((name) => name.includes('hls-')).sort();

  s3.requests = [];
  expect((await upload('edit', 'edit', ['--delete', '--dry-run'])).deleted.sort()).toEqual(segments);
  expect(writes()).toEqual([]);
  const second = await upload('edit', 'edit');
  expect([second.stale.sort(), second.url]).toEqual([segments, 'https://example.com/edit/']);
  expect(second.notes.join()).toMatch(/since been redacted/);
  expect(await upload('edit', 'edit', ['--delete'])).toMatchObject({ sent: [], stale: [] });
  const statuses = await Promise.all(
    [segments[0], 'a-7.txt', 'index.html'].map(async (name) => (await fetched(`edit/${name}`)).status),
  );
  expect(statuses).toEqual([404, 200, 200]);
  expect(writes().filter(({ method }) => method === 'DELETE')).toHaveLength(segments.length);
});

test("a batch's pages go up without its state", async () => {
  cpSync(at('take.mp4'), at('archive/day 1/a.mp4'));
  await batch([at('archive')], { output: at('web'), publish: true });
  const { url, sent } = await upload('web', 'web');
  expect(sent.filter((name) => name.includes('.screencast'))).toEqual([]);
  const page = await open(url);
  await page.locator('.poster').click();
  expect(await play(page)).toMatchObject({ width: 480 });
  expect(page.faults).toEqual([]);
});

const arrivedWhole = async (prefix) =>
  Buffer.from(await (await fetched(`${prefix}/take.mp4`)).arrayBuffer()).equals(readFileSync(at('large/take.mp4')));

test('a 503 and a connection that drops in mid-file are tried again', async () => {
  const faults = {
    1: (_, response) => refuse(response, 503, 'SlowDown'),
    2: (incoming) => incoming.once('data', () => incoming.socket.destroy()),
  };
  s3.intercept = ({ part }, incoming, response) => {
    const fault = faults[part];
    delete faults[part];
    fault?.(incoming, response);
    return fault;
  };
  expect(await upload('large', 'retried')).toMatchObject({ ok: true });
  expect(
    writes()
      .flatMap(({ part }) => part ?? [])
      .sort(),
  ).toEqual(['1', '1', '2', '2', '3']);
  expect(await arrivedWhole('retried')).toBe(true);
});

test.each([
  ['SIGINT', 0],
  ['SIGKILL', 1],
])('after %s in mid-file no page is up, and a second run finishes and leaves no parts', async (signal, left) => {
  const running = start('large', signal);
  s3.intercept = ({ part }) => part === '3' && running.kill(signal);
  await running;
  expect([(await fetched(`${signal}/index.html`)).status, s3.unfinished.size]).toEqual([404, left]);
  s3.intercept = undefined;
  const { sent, notes } = await upload('large', signal);
  expect(sent).toEqual(expect.arrayContaining(['take.mp4', 'index.html']));
  expect(sent).not.toContain('poster.jpg');
  expect(notes.join()).not.toMatch(/some other way/);
  expect([await arrivedWhole(signal), s3.unfinished.size]).toEqual([true, 0]);
});

test.each([
  ['a missing bucket', 's3://absent/x', {}, /no bucket "absent"/],
  ['refused keys', 'x', { AWS_ACCESS_KEY_ID: 'WRONG-ID', AWS_SECRET_ACCESS_KEY: 'WRONG-SECRET' }, /refused the keys/],
  ['no keys', 'x', { AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '' }, /No credentials.*AWS_PROFILE/],
  [
    'a lasting 503',
    'x',
    { AWS_MAX_ATTEMPTS: '2' },
    /status 503.*Run it again/,
    (_, __, response) => !refuse(response, 503, 'ServiceUnavailable'),
  ],
  [
    'a lasting drop',
    'x',
    { AWS_MAX_ATTEMPTS: '2' },
    /connection to .* failed/,
    ({ part }, incoming) => part && incoming.socket.destroy(),
  ],
])('%s is a clear error', async (_, target, env, message, intercept = undefined) => {
  s3.intercept = typeof intercept === 'function' ? intercept : undefined;
  const { exitCode, error, printed } = await upload('large', target, [], env);
  expect([exitCode, error.code, s3.unfinished.size]).toEqual([1, 'upload-failed', 0]);
  expect(error.message).toMatch(message);
  expect(printed).not.toMatch(/WRONG-|S3RVER/);
});

test('keys come from a profile too, and a folder that is not ours is refused', async () => {
  const file = write('credentials', '[mine]\naws_access_key_id = S3RVER\naws_secret_access_key = S3RVER\n');
  const env = {
    AWS_ACCESS_KEY_ID: '',
    AWS_SECRET_ACCESS_KEY: '',
    AWS_PROFILE: 'mine',
    AWS_SHARED_CREDENTIALS_FILE: file,
  };
  expect(await upload('large', 'profile', ['--dry-run'], env)).toMatchObject({ ok: true });
  expect(await upload('s3', 'x')).toMatchObject({
    exitCode: 2,
    error: { message: expect.stringMatching(/holds no page/) },
  });
});

test('a folder that version 1 published can be embedded, uploaded and published again', async () => {
  cpSync(`${root}/test/fixtures/site-v1`, at('old'), { recursive: true });
  expect((await embed(at('old/take.mp4'))).snippet).toMatch(/src="https:\/\/example\.com\/old\/take\.mp4"/);
  const { sent, url } = await upload('old', 'old');
  expect([url, sent]).toEqual([
    'https://example.com/old/',
    expect.arrayContaining(['take.mp4', 'index.html', 'poster.jpg']),
  ]);
  await publish(at('old/take.mp4'), { output: at('old'), title: 'Again' });
  expect((await upload('old', 'old')).unchanged).toContain('take.mp4');
  expect(await (await fetched('old/index.html')).text()).toContain('<title>Again');
});
