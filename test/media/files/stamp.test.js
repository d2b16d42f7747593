import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { batch, transcode } from '../../../pipeline/index.js';
import { at, failure, write } from '../../helpers/files.js';
import { numbered } from '../../helpers/make.js';

let source;
beforeAll(async () => {
  source = await numbered('take.mp4', { frames: 10 });
});

function overwriteFourBytes(file) {
  const bytes = readFileSync(file);
  bytes.write('edit', bytes.length - 200);
  writeFileSync(file, bytes);
  return bytes;
}

test.each(['mp4', 'webm', 'gif'])(
  'a .%s that was changed in place is neither up to date nor replaced',
  async (extension) => {
    const output = at(`out.${extension}`);
    await transcode(source, { output });
    expect((await transcode(source, { output })).outputs[0].status).toBe('unchanged');
    const edited = overwriteFourBytes(output);
    expect((await failure(transcode(source, { output }))).code).toBe('output-refused');
    expect(readFileSync(output)).toEqual(edited);
  },
);

test('a batch notices such a change, but not a mere new date', async () => {
  const run = async () => (await batch([source], { output: at('web') })).items[0];
  await run();
  utimesSync(at('web/take.mp4'), 1e9, 1e9);
  expect((await run()).status).toBe('unchanged');
  overwriteFourBytes(at('web/take.mp4'));
  expect((await run()).error.code).toBe('output-refused');
});

test('a file with a stamp of version 1 is still ours', async () => {
  const video = readFileSync(source);
  const stamp = `screencast-pipeline 1 ${'a'.repeat(32)} ${String(video.length + 77).padStart(14, '0')}`;
  const output = write('old.mp4', Buffer.concat([video, Buffer.from(`\0\0\0\x4dfree${stamp}`)]));
  expect((await transcode(source, { output })).outputs[0].status).toBe('written');
});
