import {
  appendFileSync,
  closeSync,
  cpSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeSync,
} from 'node:fs';
import path from 'node:path';
import papa from 'papaparse';
import { beforeAll, expect, test } from 'vitest';
import { batch, cacheInfo, clearCache } from '../../../pipeline/index.js';
import { at, failure, screencast, until, write } from '../../helpers/files.js';
import { count, h264, numbered, passthrough, remux } from '../../helpers/make.js';
import { expectBeeps, ffprobe, numbers } from '../../helpers/read.js';
import { standIn } from '../../helpers/stand-in.js';

let first;
let second;
beforeAll(async () => {
  first = await numbered('first.mov', { frames: 10, fps: 10, beeps: [0.5] });
  second = await numbered('second.mkv', { frames: 10, fps: 10, first: 100 });
});

const put = (name, source = first) => cpSync(source, at(name));
const tree = (folder) =>
  readdirSync(at(folder), { recursive: true })
    .filter((name) => /\.\w+$/.test(name) && !/(^|\/)\./.test(name))
    .sort();
const statuses = ({ items }) => Object.fromEntries(items.map(({ source, status }) => [path.basename(source), status]));

test('mirrors a tree, passing over litter, other files, its own output and links that loop', async () => {
  for (const name of ['a/one.MOV', 'a/deep/er/two [x].mov', 'a/._one.MOV', 'a/.hidden/three.mov', 'outside.mov'])
    put(name);
  write('a/notes.txt', 'x');
  write('a/code.ts', 'export {};');
  await remux('a/stream.ts', second, ['-f', 'mpegts']);
  symlinkSync('..', at('a/deep/loop'));
  symlinkSync('..', at('a/up'));
  symlinkSync('deep', at('a/alias'));
  const run = () => batch([at('a')], { output: at('a/out') });
  expect((await run()).counts).toMatchObject({ written: 3, failed: 0 });
  expect((await run()).counts).toMatchObject({ written: 0, unchanged: 3 });
  expect(tree('a/out')).toEqual(['deep/er/two [x].mp4', 'one.mp4', 'stream.mp4']);
  expect(await numbers(at('a/out/one.mp4'), 10)).toEqual(count(0, 10));
  await expectBeeps(at('a/out/one.mp4'), [0.5]);
});

test.each([
  [['g/**/*.mov'], ['top.mp4', 'x/in.mp4', 'x/y/deep.mp4']],
  [['g/*.{mov,mkv}'], ['other (1).mp4', 'top.mp4']],
  [['g/* (1).mkv'], ['other (1).mp4']],
  [['g/x*'], ['x/in.mp4', 'x/y/deep.mp4']],
  [
    ['g/top.mov', 'g/x/y', 'g/top.mov'],
    ['top.mp4', 'x/y/deep.mp4'],
  ],
  [
    ['g/x/in.MOV', 'g/x/bare', 'g/x/notes.txt'],
    ['bare.mp4', 'in.mp4'],
  ],
])('expands %j', async (inputs, wanted) => {
  for (const name of ['g/top.mov', 'g/other (1).mkv', 'g/x/in.MOV', 'g/x/bare', 'g/x/y/deep.mov']) put(name);
  write('g/x/notes.txt', 'x');
  const { items } = await batch(
    inputs.map((input) => path.join(at(), input)),
    { output: at('g-out'), dryRun: true },
  );
  expect(items.map(({ file }) => path.relative(at('g-out'), file))).toEqual(wanted);
  expect(existsSync(at('g-out'))).toBe(false);
});

test('inputs that would share a name each get their own, and keep it when more arrive', async () => {
  put('b/a.mov');
  put('b/A.mkv', second);
  put('b/c.mov');
  await batch([at('b')], { output: at('b-out') });
  put('b/c.mkv', second);
  put('b/A.mov', second);
  expect((await batch([at('b')], { output: at('b-out') })).counts).toMatchObject({ written: 2, unchanged: 3 });
  const firstFrames = await Promise.all(
    tree('b-out').map(async (name) => [name, (await numbers(at('b-out', name), 10))[0]]),
  );
  expect(Object.fromEntries(firstFrames)).toEqual({
    'A.mkv.mp4': 100,
    'A.mp4': 100,
    'a.mov.mp4': 0,
    'c.mkv.mp4': 100,
    'c.mp4': 0,
  });
});

test('converts in place, never over a source and never its own outputs', async () => {
  await remux('c/a.mp4', first);
  const before = readFileSync(at('c/a.mp4'));
  const options = { output: at('c'), force: true, preset: ['web-mp4', 'editor-mp4', 'classic-flv'] };
  await batch([at('c')], options);
  expect((await batch([at('c')], options)).counts).toMatchObject({ written: 0, unchanged: 3 });
  expect(tree('c')).toEqual(['a.mp4', 'a.mp4.editor-mp4.mp4', 'a.mp4.flv', 'a.mp4.mp4']);
  expect(readFileSync(at('c/a.mp4'))).toEqual(before);
  expect((await ffprobe(at('c/a.mp4.flv'))).video.codec_name).toBe('flv1');
});

test('a recording that is put under a reserved name is a source, and segments are not', async () => {
  write('taken/a.mkv', 'broken');
  const options = { output: at('taken'), force: true, preset: ['web-mp4', 'web-hls'] };
  await batch([at('taken')], options);
  put('taken/a.mkv', second);
  put('taken/a.mp4');
  for (const counts of [{ written: 4 }, { unchanged: 4 }])
    expect((await batch([at('taken')], options)).counts).toMatchObject({ ...counts, failed: 0 });
  expect(readFileSync(at('taken/a.mp4'))).toEqual(readFileSync(first));
});

test('a bad file stops nothing, and a second run does only what is new, changed, missing or failed', async () => {
  for (const name of ['same', 'changed', 'removed', 'foreign']) put(`d/${name}.mov`);
  write('d/bad.mp4', 'not a video');
  write('d-out/foreign.mp4', 'precious');
  const { exitCode, stdout } = await screencast(['batch', 'd', 'typo', '-o', 'd-out']);
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/bad\.mp4 is not a video.*foreign\.mp4 exists.*typo does not exist.*3 written/s);
  expect(readFileSync(at('d-out/foreign.mp4'), 'utf8')).toBe('precious');
  for (const name of ['changed.mov', 'bad.mp4', 'new.mov']) put(`d/${name}`, second);
  for (const name of ['removed', 'foreign']) rmSync(at(`d-out/${name}.mp4`));
  const result = await batch([at('d')], { output: at('d-out') });
  expect(result.counts).toMatchObject({ written: 5, unchanged: 1 });
  expect(statuses(result)['same.mov']).toBe('unchanged');
  expect((await numbers(at('d-out/changed.mp4'), 10))[0]).toBe(100);
  expect((await batch([at('d/same.mov')], { output: at('d-out'), preset: 'editor-mp4' })).counts.written).toBe(1);
});

test('keeps nothing in the cache, and a rerun starts no tool, even after the folders move', async () => {
  put('e/in/one.mov');
  await clearCache();
  await batch([at('e/in')], { output: at('e/out'), publish: true });
  expect(readdirSync(at('cache/entries-v1')).filter((name) => name.endsWith('.media'))).toEqual([]);
  expect((await cacheInfo()).files).toBeLessThan(3);
  await clearCache();
  renameSync(at('e'), at('moved'));
  const tool = standIn('unused');
  const { stdout } = await screencast(['batch', 'moved/in', '-o', 'moved/out', '--publish'], {
    env: { FFMPEG_PATH: tool.path, FFPROBE_PATH: tool.path },
  });
  expect(stdout).toMatch('0 written, 1 up to date');
  expect(tool.calls()).toEqual([]);
});

test('goes on after SIGKILL and a half-written line, longest first, within its budget', async () => {
  await numbered('f/z-long.mov', { frames: 200, width: 320, height: 180 });
  for (const name of ['a', 'b']) put(`f/${name}.mov`);
  const tool = standIn('stuck', `case "$*" in *f/b.mov*) [ -e ${at('go')} ] || { sleep 2; exit 1; };; esac`);
  const run = () =>
    screencast(['batch', 'f', '-o', 'f-out', '--jobs', '1', '--json'], { env: { FFMPEG_PATH: tool.path } });
  const killed = run();
  await until(() => tool.calls(/f\/b\.mov/).length);
  killed.kill('SIGKILL');
  await killed;
  expect([...new Set(tool.calls(/\.mov/).map((call) => /f\/([\w-]+)\.mov/.exec(call)[1]))]).toEqual([
    'z-long',
    'a',
    'b',
  ]);
  appendFileSync(at('f-out/.screencast-batch.jsonl'), '{"file":"b.mp4","rec');
  write('go', '');
  expect(statuses(JSON.parse((await run()).stdout))).toEqual({
    'a.mov': 'unchanged',
    'b.mov': 'written',
    'z-long.mov': 'unchanged',
  });
  expect(JSON.parse((await run()).stdout).counts.unchanged).toBe(3);
  expect(readdirSync(at('f-out')).filter((name) => name.endsWith('.partial'))).toEqual([]);
});

test('a journal from a newer release is refused, not misread', async () => {
  write('newer/.screencast-batch.jsonl', '{"version":2}\n');
  expect((await failure(batch([first], { output: at('newer') }))).message).toMatch('newer release');
});

test('a short clip made in one run keeps a late picture, a still ending and its sound in place', async () => {
  const args = ['-vf', "select='lt(n,8)+eq(n,29)',setpts=PTS+0.5/TB", ...passthrough, ...h264, '-c:a', 'pcm_s16le'];
  await numbered('h/odd.mkv', { frames: 30, fps: 10, beeps: [0.2, 3], soundSeconds: 3.5, args });
  await batch([at('h')], { output: at('h-out') });
  expect(await numbers(at('h-out/odd.mp4'), 10)).toEqual([
    ...Array(5).fill(0),
    ...count(0, 8),
    ...Array(21).fill(7),
    29,
  ]);
  await expectBeeps(at('h-out/odd.mp4'), [0.2, 3]);
});

test('reports progress, and writes a report in which names stay text', async () => {
  const name = '=HYPERLINK("x"),é.mov';
  put(name);
  const seen = [];
  await batch([at(name), second], {
    output: at('i-out'),
    report: at('i.json'),
    onProgress: (progress) => seen.push(progress),
  });
  expect(seen.at(-1)).toMatchObject({ fraction: 1, done: 2, total: 2, active: [] });
  expect(seen.flatMap(({ active }) => active.map(({ source }) => source))).toContain(second);
  expect(JSON.parse(readFileSync(at('i.json'))).items[0]).toMatchObject({
    source: at(name),
    status: 'written',
    duration: 1,
  });
  for (const _ of [1, 2])
    expect((await screencast(['batch', name, '-o', 'i-out', '--report', 'i.csv'])).exitCode).toBe(0);
  expect(papa.parse(readFileSync(at('i.csv'), 'utf8'), { header: true }).data[0]).toMatchObject({
    source: `'${name}`,
    status: 'unchanged',
  });
  expect((await failure(batch([first], { output: at('i-out'), report: write('mine.csv', 'a,b') }))).code).toBe(
    'output-refused',
  );
});

test('adds pages to a finished batch without encoding it again, and lists earlier runs in the index', async () => {
  put('j/<b>one #1.mov');
  await batch([at('j')], { output: at('j-out'), preset: 'classic-flv' });
  const options = { output: at('j-out'), preset: 'classic-flv', publish: true, baseUrl: 'https://example.com/v' };
  expect((await batch([at('j')], options)).items.map(({ preset, status }) => `${preset} ${status}`).sort()).toEqual([
    'classic-flv unchanged',
    'web-mp4 written',
  ]);
  await batch([second], options);
  const index = readFileSync(at('j-out/index.html'), 'utf8');
  const links = [...index.matchAll(/(?:href|src)="(?!data:)([^"]+)"/g)].map(([, url]) => decodeURIComponent(url));
  expect(links.filter((link) => existsSync(at('j-out', link)))).toHaveLength(5);
  expect(index).toContain('&lt;b&gt;one #1');
  expect(readFileSync(at('j-out/<b>one #1.page/snippets.txt'), 'utf8')).toContain(
    '"https://example.com/v/%3Cb%3Eone%20%231.mp4"',
  );
});

test('watching converts a file only once its recorder has closed it', async () => {
  const [bytes, controller, items] = [readFileSync(second), new AbortController(), []];
  const recorder = openSync(at('k/slow.mkv'), 'w');
  writeSync(recorder, bytes.subarray(0, 900));
  const watching = batch([at('k')], {
    output: at('k-out'),
    watch: true,
    signal: controller.signal,
    onItem: (item) => items.push(item),
  });
  put('k/sub/quick.mov');
  await until(() => items.length);
  writeSync(recorder, bytes.subarray(900));
  closeSync(recorder);
  await until(() => items.length > 1);
  controller.abort();
  await watching;
  expect(items.map(({ source, status }) => `${path.basename(source)} ${status}`)).toEqual([
    'quick.mov written',
    'slow.mkv written',
  ]);
  expect(await numbers(at('k-out/slow.mp4'), 10)).toEqual(count(100, 110));
});

test('without --queue, no Redis client is loaded', async () => {
  const spy = write('spy.cjs', "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));");
  const { stderr } = await screencast(['batch', first, '-o', 'l-out'], { env: { NODE_OPTIONS: `--require ${spy}` } });
  expect(stderr).toMatch('fluent-ffmpeg');
  expect(stderr).not.toMatch(/ioredis|bullmq/);
});
