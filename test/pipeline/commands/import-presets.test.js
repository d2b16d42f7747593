import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { importPresets, loadPreset, transcode } from '../../../pipeline/index.js';
import { at, failure, screencast, write } from '../../helpers/files.js';
import { numbered } from '../../helpers/make.js';
import { ffprobe } from '../../helpers/read.js';

const small = {
  ...{
    PresetName: 'Small / old',
    FileFormat: 'av_mkv',
    VideoEncoder: 'x264',
    VideoQualityType: 1,
    VideoAvgBitrate: 300,
  },
  ...{ VideoMultiPass: true, VideoFramerate: '15', VideoFramerateMode: 'cfr', PictureWidth: 48, PictureHeight: 48 },
  AudioList: [{ AudioEncoder: 'mp3', AudioBitrate: 64, AudioMixdown: 'mono', AudioSamplerate: '44.1' }],
};
const odd = {
  ...{
    PresetName: '../odd',
    FileFormat: 'av_mp4',
    VideoEncoder: 'vt_h264',
    VideoQualityType: 2,
    VideoQualitySlider: 70,
  },
  ...{
    VideoTwoPass: true,
    VideoFramerate: '23.976 (NTSC Film)',
    VideoFramerateMode: 'pfr',
    PictureDenoiseFilter: 'nlmeans',
  },
  AudioList: [{ AudioEncoder: 'av_aac', AudioBitrate: 1536, AudioMixdown: '5point1', AudioSamplerate: 'auto' }, {}],
};
const exported = () =>
  write(
    'export.json',
    JSON.stringify({
      PresetList: [
        { PresetName: 'Folder', Folder: true, ChildrenArray: [small, { Folder: true, ChildrenArray: [odd] }] },
      ],
    }),
  );

test('an imported preset encodes what HandBrake was asked for', async () => {
  const [{ file, dropped, preset }] = await importPresets(exported(), { output: at('presets') });
  expect(readdirSync(at('presets'))).toEqual(['odd.yaml', 'small-old.yaml']);
  expect([dropped, preset.video.passes]).toEqual([[], 2]);
  await transcode(await numbered('take.mp4', { beeps: [1] }), { preset: file, output: at('small.mkv') });
  expect(await ffprobe(at('small.mkv'))).toMatchObject({
    video: { width: 48, height: 32, r_frame_rate: '15/1' },
    audio: { codec_name: 'mp3', channels: 1, sample_rate: '44100' },
  });
});

test('what cannot be carried over is listed, and the rest is a valid preset', async () => {
  const { stdout } = await screencast(['presets', 'import', exported(), '--name', '../ODD']);
  for (const lost of ['vt_h264', 'VideoQualitySlider 70', 'first of its 2 tracks', '5point1', '1536k', 'nlmeans'])
    expect(stdout).toContain(lost);
  const { video, audio } = await loadPreset(write('odd.yaml', stdout));
  expect([video, audio]).toEqual([
    { codec: 'h264', maxFps: 23.976, frameRate: 'variable' },
    { codec: 'aac', channels: 2 },
  ]);
});

test.each([
  [{ PictureCropMode: 0 }, ['PictureCropMode 0 (automatic): black borders are not cropped.']],
  [{ PictureCropMode: 1 }, ['PictureCropMode 1 (conservative): black borders are not cropped.']],
  [{ PictureCropMode: 2, PictureAutoCrop: true }, []],
  [{ PictureCropMode: 3, PictureAutoCrop: true }, ['PictureTopCrop 140: the picture is not cropped.']],
  [{ PictureCropMode: 3, PictureAutoCrop: true, PictureTopCrop: 0 }, []],
  [{ PictureAutoCrop: true }, ['PictureAutoCrop: black borders are not cropped.']],
  [{ PictureAutoCrop: false }, ['PictureTopCrop 140: the picture is not cropped.']],
])('cropping is listed only as HandBrake would do it: %j', async (keys, listed) => {
  const file = write('crop.json', JSON.stringify({ ...small, PictureTopCrop: 140, PictureLeftCrop: 0, ...keys }));
  expect((await importPresets(file))[0].dropped).toEqual(listed);
});

test('another kind of file is refused, and so is replacing an edited preset', async () => {
  expect((await failure(importPresets(write('other.json', '{"a":1}')))).message).toMatch('holds no HandBrake preset');
  expect((await failure(importPresets(write('cut.json', '{"PresetList":[')))).message).toMatch('not valid JSON');
  write('edited/odd.yaml', 'extends: gif');
  expect((await failure(importPresets(exported(), { output: at('edited') }))).code).toBe('output-refused');
});
