import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { readlink } from 'node:fs/promises';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { preview, watchBuild } from '../../../pipeline/index.js';
import { at, failure, until, write } from '../../helpers/files.js';
import { numbered } from '../../helpers/make.js';

let server;
beforeAll(async () => {
  for (const name of ['my #1 100%.mp4', 'a.webm', 'a.vtt', 'a.m3u8', 'a.m4s', '.hidden', '../secret.txt'])
    write(`site/${name}`, '0123456789');
  write('site/index.html', '<p>Hello');
  symlinkSync(at('secret.txt'), at('site/link.txt'));
  server = await preview(at('site'), { port: 0 });
});
afterAll(() => server.close());

/** Unlike fetch, this sends the path as it is written. */
const statusOf = (path, headers) =>
  new Promise((resolve) => get(server.url, { path, headers }, (response) => resolve(response.resume().statusCode)));

test('serves ranges and the right types, on loopback', async () => {
  expect(new URL(server.url).hostname).toBe('127.0.0.1');
  for (const [range, status, body] of [
    ['2-4', 206, '234'],
    ['-3', 206, '789'],
    ['0-0', 206, '0'],
    ['50-', 416],
  ]) {
    const response = await fetch(`${server.url}my%20%231%20100%25.mp4`, { headers: { range: `bytes=${range}` } });
    expect(response.status).toBe(status);
    if (body) expect([await response.text(), response.headers.get('content-type')]).toEqual([body, 'video/mp4']);
  }
  for (const [name, type] of [
    ['a.webm', 'video/webm'],
    ['a.vtt', 'text/vtt'],
    ['a.m3u8', 'mpegurl'],
    ['', 'text/html'],
  ]) {
    expect((await fetch(server.url + name)).headers.get('content-type')).toContain(type);
  }
});

test('serves nothing outside its root, nothing hidden, and no other host', async () => {
  for (const path of [
    '/../secret.txt',
    '/%2e%2e/secret.txt',
    '/..%2fsecret.txt',
    '/link.txt',
    '/.hidden',
    '/%00',
    '/%',
  ])
    expect(await statusOf(path), path).toBe(404);
  expect(await statusOf('/a.vtt', { host: 'example.com' })).toBe(403);
});

test('an open-ended range is bounded, and a player that stops reading holds no file open', async () => {
  const file = write('site/large.mp4', Buffer.alloc(40e6));
  const response = await new Promise((resolve) =>
    get(`${server.url}large.mp4`, { headers: { range: 'bytes=5-' } }, resolve),
  );
  expect(response.headers['content-range']).toBe(`bytes 5-${5 + 2 ** 23 - 1}/40000000`);
  const whole = await new Promise((resolve) => get(`${server.url}large.mp4`, resolve));
  // Only Linux lists a process's open files. The Windows suite replaces a video while it is served.
  const open = () => readdirSync('/proc/self/fd').map((fd) => readlink(`/proc/self/fd/${fd}`).catch(String));
  if (process.platform === 'linux') await until(async () => !(await Promise.all(open())).includes(file), 5);
  for (const each of [response, whole]) each.destroy();
});

test('a port in use is a clear error', async () => {
  expect((await failure(preview(at('site'), { port: Number(new URL(server.url).port) }))).message).toMatch(/is in use/);
});

test('a video gets a page, and its neighbours stay private', async () => {
  const video = await numbered('take.mp4', { frames: 10 });
  const { url, close } = await preview(video, { port: 0 });
  expect(await (await fetch(url)).text()).toContain('<source src="take.mp4"');
  expect(Buffer.from(await (await fetch(`${url}take.mp4`)).arrayBuffer())).toEqual(readFileSync(video));
  expect((await fetch(`${url}secret.txt`)).status).toBe(404);
  await close();
});

test('watching rebuilds on a change to the project or a recording, and survives a mistake', async () => {
  await numbered('watched/take.mp4', { frames: 30 });
  const project = write('watched/screencast.yaml', 'clips: [take.mp4]');
  const [controller, seen] = [new AbortController(), []];
  const watching = watchBuild(project, {
    signal: controller.signal,
    onBuild: (outcome) => seen.push(outcome.outputs?.[0].duration ?? outcome.code),
  });
  await until(() => seen.at(-1) === 1);
  write('watched/screencast.yaml', 'clips: [{ file: take.mp4, from: 1.5 }]');
  await until(() => seen.at(-1) === 'invalid-input');
  await numbered('watched/take.mp4', { frames: 60 });
  await until(() => seen.at(-1) === 0.5);
  controller.abort();
  await expect(watching).resolves.toBeUndefined();
});
