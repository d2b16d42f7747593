import { readFileSync, statSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { batch, check, clearCache, splice } from '../../../pipeline/index.js';
import { at, failure, write } from '../../helpers/files.js';
import { count, generate, h264, numbered, painted, tools } from '../../helpers/make.js';
import { edited, trimmed } from '../../helpers/project.js';
import { decode, expectBeeps, ffprobe, numbers, peak, samples } from '../../helpers/read.js';

const moving = 'testsrc2=s=160x96:r=15:d=2';
const packets = async (file) =>
  (await ffprobe(file, '-select_streams', 'v', '-show_packets', '-show_data_hash', 'md5')).packets.map(
    (packet) => packet.data_hash,
  );

test('a source that meets the preset and is smaller than our encode is remuxed, but never where its picture is edited', async () => {
  const source = await generate(
    'small.mp4',
    [moving, 'sine=d=2'],
    [...h264, '-crf', 40, '-b:a', '24k', '-metadata', 'location=+1.5+2.5/'],
  );
  const { file, notes } = await trimmed(source);
  expect([await packets(file), notes]).toEqual([
    await packets(source),
    expect.stringMatching(/already meets web-mp4 and is smaller/),
  ]);
  expect([
    (await check(file, { preset: 'web-mp4', deep: true })).conforms,
    (await ffprobe(file)).format.tags.location,
  ]).toEqual([true, undefined]);

  expect(peak(await samples((await edited({ file: source, mute: '0-1' })).file), 0, 0.95)).toBeLessThan(0.001);

  const redacted = await edited({ file: source, redact: { x: 0, y: 0, width: 80, height: 96, from: 1 } });
  expect((await decode(redacted.file, 'crop=8:8:30:30')).at(-1).pixels[0]).toBeLessThan(20);
  for (const other of [redacted, await edited({ file: source, to: 1.8 }), await trimmed(source, { width: 80 })])
    expect((await packets(other.file))[0]).not.toBe((await packets(source))[0]);
});

test('a long, lean source is found smaller from a sample, and its copy is no larger than it', async () => {
  const source = await generate('long.mp4', 'testsrc2=s=96x64:r=10:d=240', [...h264, '-crf', 42, '-g', 50]);
  const [dryRun, built] = [{ dryRun: true }, {}].map((options) => () => edited(source, {}, options));
  const uncached = async () =>
    (await dryRun()).outputs[0].steps.filter(({ kind, cached }) => kind === 'encode-video' && !cached);
  expect((await uncached()).length).toBeGreaterThan(9);
  const { file } = await built();
  expect(await packets(file)).toEqual(await packets(source));
  expect(statSync(file).size).toBeLessThanOrEqual(statSync(source).size);
  expect((await check(file, { deep: true })).conforms).toBe(true);
  // Only what was encoded is in the cache.
  expect((await uncached()).length).toBeGreaterThan(0);
});

test('a note says so where a source that browsers play comes out larger', async () => {
  const args = ['-c:v', 'libvpx', '-deadline', 'realtime', '-qmin', 60, '-b:v', '20k'];
  const source = await generate('lean.webm', 'testsrc2=s=320x180:r=15:d=3', args);
  expect((await trimmed(source, { quality: 5 })).notes).toMatch(
    /% larger than .*lean.webm, which browsers already play/,
  );
});

test('a cut in a take with one keyframe encodes one part of it, and gives the frames of a cold build', async () => {
  const args = [...h264, '-qp', 0, '-x264-params', 'keyint=infinite:scenecut=0'];
  const file = await numbered('one-key.mp4', { frames: 500, fps: 4, args });
  const encodes = async (clip) =>
    (await edited(clip, {}, { dryRun: true })).outputs[0].steps.filter(
      ({ kind, cached }) => kind === 'encode-video' && !cached,
    );
  expect((await encodes(file)).map(({ description }) => description)).toEqual([
    expect.stringMatching(/decoded once for 4 chunks/),
  ]);
  expect(await numbers((await edited(file)).file, 4)).toEqual(count(0, 500));

  const clip = { file, cut: '70-75' };
  expect((await encodes(clip)).map(({ description }) => description)).toEqual([
    expect.stringMatching(/^0:25\S* of \S+$/),
  ]);
  const rebuilt = await edited(clip);
  expect(await numbers(rebuilt.file, 4)).toEqual([...count(0, 280), ...count(300, 500)]);
  await clearCache();
  expect(await packets((await edited(clip)).file)).toEqual(await packets(rebuilt.file));
});

test.concurrent.each([
  ['h264', 'mp4'],
  ['vp9', 'webm'],
  ['flv1', 'flv'],
])('%s is smaller or sharper with more effort', async (codec, container) => {
  const source = await generate(`effort-${codec}.mkv`, moving, [...h264, '-qp', 0]);
  const original = await decode(source);
  const costs = [];
  for (const effort of ['fast', 'small']) {
    const { file } = await trimmed(
      source,
      { preset: { container, video: { codec }, audio: 'none' }, effort },
      container,
    );
    const errors = (await decode(file)).map(({ pixels }, frame) =>
      pixels.reduce((sum, value, at) => sum + (value - original[frame].pixels[at]) ** 2, 0),
    );
    // Around these rates, a tenth more bytes buys at least a tenth less error.
    costs.push(statSync(file).size * errors.reduce((sum, error) => sum + error));
  }
  expect(costs[1]).toBeLessThan(0.98 * costs[0]);
});

test('chunks of calm and of busy clips join into one stream', async () => {
  const calm = await numbered('calm.mp4', { frames: 30 });
  const busy = await numbered('busy.mp4', { frames: 30, first: 30, args: ['-vf', 'noise=alls=30:allf=t', ...h264] });
  await splice([calm, busy, calm], { output: at('mixed.mp4') });
  expect(await numbers(at('mixed.mp4'), 30)).toEqual([...count(0, 60), ...count(0, 30)]);
  expect((await check(at('mixed.mp4'), { deep: true })).conforms).toBe(true);
});

test('a batch that release 0.1 finished is not encoded again', async () => {
  utimesSync(write('archive/a.mp4', 'not even a video'), 1e9, 1e9);
  write('web/a.mp4', 'done');
  // The recipe is the fingerprint that 0.1 stored for this size and date, with web-mp4.
  const lines = [
    { version: 1 },
    { source: '../archive/a.mp4', stem: 'a', suffixes: ['.mp4'] },
    { file: 'a.mp4', recipe: 'dab97709bc84a00aabbc4d7b7601508b', bytes: 4, duration: 1, width: 2, height: 2 },
  ];
  write('web/.screencast-batch.jsonl', lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  for (const effort of [undefined, 'balanced'])
    expect((await batch([at('archive')], { output: at('web'), effort })).counts).toMatchObject({
      unchanged: 1,
      failed: 0,
    });
});

const hasAv1 = tools.encoders.includes('libsvtav1');

test.runIf(!hasAv1)('without SVT-AV1, web-av1 says what to install', async () => {
  const { message } = await failure(trimmed(await numbered('no-av1.mp4', { frames: 3 }), { preset: 'web-av1' }));
  expect(message).toMatch(/lacks the encoder libsvtav1.*install/);
});

test.runIf(hasAv1)('web-av1 is cut into chunks, and a page lists it first with its codecs', async () => {
  const source = await numbered('av1.mp4', { frames: 300, fps: 10, beeps: [25], args: [...h264, '-g', 20] });
  const outputs = [{ file: 'a.mp4' }, { file: 'a.av1.mp4', preset: 'web-av1' }];
  const { folder } = await edited({ file: source, cut: '5-6' }, { outputs, publish: true });
  expect(await numbers(`${folder}/a.av1.mp4`, 10)).toEqual([...count(0, 50), ...count(60, 300)]);
  await expectBeeps(`${folder}/a.av1.mp4`, [24]);
  expect(readFileSync(`${folder}/index.html`, 'utf8')).toMatch(
    /<source src="a\.av1\.mp4" type="video\/mp4; codecs=&quot;av01\.0\.00M\.08, mp4a\.40\.2&quot;">\s+<source src="a\.mp4"/,
  );
});

test.runIf(hasAv1)('web-av1 keeps its tools for screens at effort fast', async () => {
  // Lines of 16 made-up letters, which palettes and block copies store cheaply.
  const page = { frames: 4, fps: 2, width: 320, height: 192, args: [...h264, '-qp', 0] };
  const source = await painted('letters.mp4', page, (pixels, frame) => {
    for (const index of pixels.keys()) {
      const [x, y] = [index % page.width, Math.floor(index / page.width)];
      const letter = ((x >> 3) ** 2 + 7 * (y >> 3) + 3 * frame) % 16;
      pixels[index] = x % 8 < 6 && Math.sin(999 * (64 * letter + 8 * (y % 8) + (x % 8)) ** 2) > 0.3 ? 230 : 25;
    }
  });
  const bytes = async (effort) => statSync((await trimmed(source, { preset: 'web-av1', effort })).file).size;
  expect(await bytes('fast')).toBeLessThan(1.2 * (await bytes('balanced')));
});

test.each([1, 51])('quality %i is encoded, whatever the content adds to it', async (quality) => {
  const source = await generate('noisy.mp4', `${moving},noise=alls=20:allf=t`);
  const { video } = await ffprobe((await trimmed(source, { quality, to: 1 })).file);
  expect([video.profile, video.nb_frames]).toEqual(['High', '15']);
});
