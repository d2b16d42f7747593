import { expect, test } from 'vitest';
import { listPresets, loadPreset, presetSchema, validatePreset } from '../../pipeline/index.js';
import { examinePreset } from '../../pipeline/input/preset.js';
import { at, write } from '../helpers/files.js';
import { tools } from '../helpers/make.js';

const messages = async (source) => (await validatePreset(source)).problems.map(({ message }) => message);

test('every built-in preset is valid, also when read back as a file', async () => {
  // The bundled ffmpeg has no AV1 encoder, which is no fault of that preset.
  const encodable = ({ name }) => name !== 'web-av1' || tools.encoders.includes('libsvtav1');
  for (const preset of listPresets().filter(encodable)) expect((await validatePreset(preset)).preset).toEqual(preset);
});

test.each([
  [
    { extends: 'classic-flv', video: { codec: 'vp9' } },
    /video\.codec is vp9, which flv cannot hold\. Use flv1 or h264/,
  ],
  [{ extends: 'web-mp4', audio: { codec: 'vorbis' } }, /audio\.codec is vorbis, which mp4 cannot hold/],
  [{ extends: 'classic-flv', audio: { sampleRate: 48000 } }, /audio\.sampleRate is 48000.* Use 11025, 22050 or 44100/],
  [
    { extends: 'web-mp4', container: 'mkv', audio: { codec: 'opus', sampleRate: 44100 } },
    /opus .* Use 8000, 12000, 16000, 24000 or 48000/,
  ],
  [
    { extends: 'classic-mp4', video: { width: 721 } },
    /video\.width is 721, but 4:2:0 video needs even sides\. Use 720 or 722/,
  ],
  [{ extends: 'web-mp4', video: { passes: 2 } }, /two passes need a bitrate/],
  [{ extends: 'web-mp4', video: { quality: 20, bitrate: '1M' } }, /video\.quality and video\.bitrate are both set/],
  [{ extends: 'web-mp4', video: { quality: 60 } }, /For h264, use 1 \(best\) to 51/],
  [{ extends: 'classic-flv', audio: { bitrate: '320k' } }, /mp3 takes 8k to 160k/],
  [{ extends: 'classic-flv', video: { bitrate: 400 } }, /with its unit, such as 400k/],
  [{ extends: 'classic-flv', video: { bitrate: '1,500k' } }, undefined],
  [{ extends: 'classic-flv', video: { bitrate: '12,500k' } }, /could mean 12\.5 or 12500/],
  [{ extends: 'classic-flv', video: { bitrate: '50 kB/s' } }, /video\.bitrate cannot be/],
  [{ extends: 'clasic-flv' }, /Did you mean "classic-flv"\?/],
  [{ video: { codec: 'h264' }, audio: 'none' }, /container is missing/],
])('%j has one problem or none: %s', async (preset, message) => {
  expect(await messages(preset)).toEqual(message ? [expect.stringMatching(message)] : []);
});

test('reports every problem at once, each with its file, line and key', async () => {
  const parent = write('parent.yaml', 'extends: classic-flv\naudio:\n  sampleRate: 48000\n');
  const child = write('child.yaml', 'extends: ./parent.yaml\nvideo:\n  widht: 640\n  height: 481\n  fps: fast\n');
  expect((await validatePreset(child)).problems).toMatchObject([
    {
      file: child,
      line: 3,
      key: 'video.widht',
      message: expect.stringMatching(/child\.yaml:3: .*Did you mean "width"/),
    },
    { file: child, line: 4, key: 'video.height' },
    { file: child, line: 5, key: 'video.fps' },
    { file: parent, line: 3, key: 'audio.sampleRate' },
  ]);
});

test('finds a cycle of extends', async () => {
  write('b.json', '{\n\t"extends": "a.yaml"\n}');
  expect(await messages(write('a.yaml', 'extends: b.json'))).toEqual([
    expect.stringMatching(/b\.json:2: extends makes a cycle/),
  ]);
});

test('finds an encoder that this ffmpeg lacks', async () => {
  const { problems } = await examinePreset('classic-flv', at(), ['flv']);
  expect(problems).toMatchObject([
    { key: 'audio.codec', message: expect.stringMatching(/lacks the encoder libmp3lame/) },
  ]);
});

test('a key drops the inherited keys that it contradicts, and null clears one', async () => {
  const { video } = await loadPreset({ extends: 'classic-flv', video: { quality: 4, fps: null } });
  expect(video).toEqual({ codec: 'flv1', width: 720, height: 540, frameRate: 'constant', quality: 4 });
});

test('reads values as people write them', async () => {
  const video = { codec: 'H.264', width: '720 px', fps: '4 fps', bitrate: '0,4 Mbit/s' };
  const audio = { codec: 'MP3', sampleRate: '22.05 kHz', channels: 'Mono', bitrate: '64 kbit/s' };
  expect(await loadPreset({ container: 'FLV', video, audio })).toMatchObject({
    container: 'flv',
    video: { codec: 'h264', width: 720, fps: 4, bitrate: 400_000 },
    audio: { codec: 'mp3', sampleRate: 22050, channels: 1, bitrate: 64_000 },
  });
  for (const sampleRate of ['22,050 Hz', '22.050', '22 050', '22,05 kHz', '22.050 kHz']) {
    expect((await loadPreset({ extends: 'web-mp4', audio: { sampleRate } })).audio.sampleRate).toBe(22050);
  }
});

test('the JSON Schema lists the keys and their choices', () => {
  const { properties, additionalProperties } = presetSchema();
  expect(additionalProperties).toBe(false);
  expect(properties.video.properties.codec.enum).toContain('flv1');
});
