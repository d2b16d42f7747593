import { execa } from 'execa';
import { expect, test } from 'vitest';
import { check, importPresets, transcode } from '../../pipeline/index.js';
import { at } from '../helpers/files.js';
import { numbered } from '../helpers/make.js';

async function importBuiltIn(name, flags = []) {
  await execa(
    'HandBrakeCLI',
    ['--preset', name, ...flags, '--preset-export', 'Mine', '--preset-export-file', at('export.json')],
    { stdin: 'ignore' },
  );
  return (await importPresets(at('export.json')))[0];
}

test.each([
  ['Fast 1080p30', 'mp4', { codec: 'h264', maxWidth: 1920, maxHeight: 1080, maxFps: 30, quality: 22 }],
  ['VP9 MKV 720p30', 'mkv', { codec: 'vp9', maxWidth: 1280, passes: 2 }],
  ['H.265 MKV 480p30', 'mkv', { codec: 'hevc', maxHeight: 480 }],
])("HandBrake's own export of %s imports and encodes", async (name, container, video) => {
  const { preset } = await importBuiltIn(name);
  expect(preset).toMatchObject({ container, video });
  const output = at(`${name}.${container}`);
  await transcode(await numbered('take.mp4', { beeps: [1] }), { preset, output });
  expect((await check(output, { preset, deep: true })).conforms).toBe(true);
});

test.each([
  [[], ['PictureCropMode 0 (automatic): black borders are not cropped.']],
  [['--crop-mode', 'conservative'], ['PictureCropMode 1 (conservative): black borders are not cropped.']],
  [['--crop-mode', 'none'], []],
  [['--crop', '2:0:6:0'], ['PictureTopCrop 2, PictureLeftCrop 6: the picture is not cropped.']],
])("the cropping of HandBrake's own export with %j is listed", async (flags, listed) => {
  const { dropped } = await importBuiltIn('Fast 1080p30', flags);
  expect(dropped.filter((line) => /crop/i.test(line))).toEqual(listed);
});
