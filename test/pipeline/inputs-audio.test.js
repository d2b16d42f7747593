import { beforeAll, expect, test } from 'vitest';
import { transcode } from '../../pipeline/index.js';
import { at, failure } from '../helpers/files.js';
import { beepTrack, count, ffmpeg, generate, h264, numbered } from '../helpers/make.js';
import { expectBeeps, ffprobe, numbers, peak, samples } from '../helpers/read.js';

beforeAll(async () => {
  const inputs = [
    ...beepTrack('microphone', 2, [0.3, 1.5], 0.9),
    '-i',
    await numbered('picture.mp4'),
    ...beepTrack('desktop', 1.8, [0.9, 1.5], 0.9),
  ];
  await ffmpeg([...inputs, '-map', 0, '-map', 1, '-map', 2, '-c:v', 'copy', '-c:a', 'flac', at('tracks.mkv')]);
});

test('separate tracks are mixed at their own level without clipping, also with sound as stream 0', async () => {
  const { notes } = await transcode(at('tracks.mkv'), { output: at('mixed.mp4') });
  await expectBeeps(at('mixed.mp4'), [0.3, 0.9, 1.5]);
  const sound = await samples(at('mixed.mp4'));
  expect(peak(sound, 0.2, 0.5)).toBeGreaterThan(0.7);
  expect(peak(sound)).toBeLessThan(1);
  expect(notes.join()).toMatch(/2 sound tracks, which are mixed/);
});

test('a track can be chosen', async () => {
  await transcode(at('tracks.mkv'), { audioTracks: [2], output: at('chosen.mp4') });
  await expectBeeps(at('chosen.mp4'), [0.9, 1.5]);
  expect((await failure(transcode(at('tracks.mkv'), { audioTracks: [3], output: at('no.mp4') }))).message).toMatch(
    /names track 3, but .* has 2/,
  );
});

test('every channel of 5.1 is heard in stereo, and all at once do not clip', async () => {
  const channels = count(0, 6).map(
    (index) => `0.95*sin(2*PI*500*t)*(between(t,${index * 0.2 + 0.1},${index * 0.2 + 0.14})+between(t,1.5,1.6))`,
  );
  const source = await generate(
    'surround.mkv',
    ['color=s=64x64:d=2', `aevalsrc='${channels.join('|')}':c=5.1:d=2`],
    [...h264, '-c:a', 'flac'],
  );
  await transcode(source, { output: at('stereo.mp4') });
  expect((await ffprobe(at('stereo.mp4'))).audio.channels).toBe(2);
  const both = await samples(at('stereo.mp4'), 'c0+c1');
  for (const index of count(0, 6)) expect(peak(both, index * 0.2 + 0.1, index * 0.2 + 0.14)).toBeGreaterThan(0.1);
  expect(peak(await samples(at('stereo.mp4')), 1.52, 1.58)).toBeLessThan(1);
});

test('cover art and data streams are not taken for the picture, and are named as left out', async () => {
  const cover = await generate('cover.png', 'color=red:s=320x320:d=0.04', []);
  const maps = ['-map', 0, '-map', 1, '-c', 'copy', '-disposition:0', 'attached_pic', '-timecode', '01:00:00:00'];
  await ffmpeg(['-i', cover, '-i', at('picture.mp4'), ...maps, at('covered.mp4')]);
  const { notes } = await transcode(at('covered.mp4'), { output: at('uncovered.mp4') });
  expect(await numbers(at('uncovered.mp4'), 30)).toEqual(count(0, 60));
  expect((await ffprobe(at('uncovered.mp4'))).streams).toHaveLength(1);
  expect(notes.join()).toMatch(/streams that are left out: .*cover art/);
});
