import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { batch, build, embed, publish } from '../../../pipeline/index.js';
import { playbackLimit } from '../../../pipeline/model/playable.js';
import { publishedFiles } from '../../../pipeline/publish/upload/files.js';
import { at, write } from '../../helpers/files.js';
import { count, h264, numbered } from '../../helpers/make.js';
import { ffprobe, numbers } from '../../helpers/read.js';

const sourcesIn = (folder) =>
  [...readFileSync(at(folder, 'embed.html'), 'utf8').matchAll(/<source src="(.*?)"/g)].map(([, file]) => file);

async function expectPlayableFirst(folder) {
  const file = at(folder, sourcesIn(folder)[0]);
  expect((await ffprobe(file)).video).toMatchObject({
    codec_name: 'h264',
    profile: expect.stringMatching(/^(High|Main|Constrained Baseline)$/),
    pix_fmt: 'yuv420p',
  });
  expect(await numbers(file, 10)).toEqual(count(0, 5));
}

const kinds = {
  lossless: [...h264, '-qp', 0],
  hev1: ['-c:v', 'libx265', '-preset', 'ultrafast', '-pix_fmt', 'yuv420p', '-tag:v', 'hev1'],
};
beforeAll(() =>
  Promise.all(Object.entries(kinds).map(([kind, args]) => numbered(`${kind}.mp4`, { frames: 5, fps: 10, args }))),
);

test.each(Object.keys(kinds))('%s video is published as plain H.264, also in its own folder', async (kind) => {
  await publish(at(`${kind}.mp4`), { output: at(`${kind}-site`) });
  await expectPlayableFirst(`${kind}-site`);

  copyFileSync(at(`${kind}.mp4`), at(kind, 'take.mp4'));
  expect((await embed(at(kind, 'take.mp4'))).notes.join()).toMatch(/common browsers cannot play/);
  await publish(at(kind, 'take.mp4'), { output: at(kind) });
  await expectPlayableFirst(kind);
  expect(readFileSync(at(kind, 'take.mp4')).equals(readFileSync(at(`${kind}.mp4`)))).toBe(true);
});

test("a project's page gets an H.264 copy, until an output takes its place", async () => {
  const run = (...outputs) =>
    build(write('screencast.json', JSON.stringify({ clips: [{ file: 'lossless.mp4' }], outputs, publish: {} })));
  const original = { file: 'a.mp4', preset: 'original' };
  await run(original);
  const { notes } = await run(original);
  expect(notes.join()).toMatch(/4:4:4.*also offers/);
  expect(notes.join()).not.toMatch(/earlier/);
  await expectPlayableFirst('dist');
  expect((await publishedFiles(at('dist'))).files.map(({ name }) => name)).toContain('a-h264.mp4');

  await run(original, { file: 'b.mp4' });
  expect([sourcesIn('dist'), existsSync(at('dist/a-h264.mp4'))]).toEqual([['b.mp4', 'a.mp4'], false]);
});

test('a stream that few browsers play gets an H.264 copy too', async () => {
  const outputs = [{ file: 'a.m3u8', preset: { extends: 'web-hls', video: { pixelFormat: 'yuv444p' } } }];
  await build(write('hls/screencast.json', JSON.stringify({ clips: [{ file: '../hev1.mp4' }], outputs, publish: {} })));
  await expectPlayableFirst('hls/dist');
});

test("a batch's page gets an H.264 copy too", async () => {
  copyFileSync(at('lossless.mp4'), at('in/a.mp4'));
  await batch([at('in')], { output: at('web'), preset: ['original'], publish: true });
  await expectPlayableFirst('web/a.page');
});

test.each([
  ['mp4', { codec: 'h264', profile: 'High', width: 4096, height: 2304 }, 'aac', false],
  ['webm', { codec: 'vp9' }, 'opus', false],
  ['mp4', { codec: 'h264', profile: 'High 10' }, 'aac', true],
  ['mp4', { codec: 'h264', width: 5120, height: 2880 }, 'aac', true],
  ['mp4', { codec: 'h264' }, 'flac', true],
  ['mp4', { codec: 'av1' }, 'aac', true],
  ['webm', { codec: 'vp9', pixelFormat: 'yuv444p' }, 'opus', true],
  ['hls', { codec: 'h264', pixelFormat: 'yuv444p' }, 'aac', true],
])('%s of %j with %s needs another source: %s', (container, video, codec, limited) => {
  expect(playbackLimit({ container, video, audio: [{ codec }] }) !== undefined).toBe(limited);
});
