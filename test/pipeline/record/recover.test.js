import { expect, test } from 'vitest';
import { loadPreset, recoverRecording } from '../../../pipeline/index.js';
import { at, write } from '../../helpers/files.js';
import { count, numbered } from '../../helpers/make.js';
import { expectBeeps, numbers } from '../../helpers/read.js';

test('an unfinished take with its audio inside the capture, as release 0.1 left it, is recovered whole', async () => {
  const args = ['-c:v', 'libx264rgb', '-qp', 0, '-c:a', 'pcm_s16le', '-output_ts_offset', 0.4];
  await numbered('old.mp4.recording/capture.mkv', { beeps: [0.5, 1.5], args });
  const notes = { version: 1, mouse: 'fixed', keepRaw: false, tracked: false, fps: 30, pid: process.pid };
  write('old.mp4.recording/take.json', JSON.stringify({ ...notes, preset: await loadPreset('web-mp4') }));
  await recoverRecording(at('old.mp4'));
  expect(await numbers(at('old.mp4'), 30)).toEqual(count(0, 60));
  await expectBeeps(at('old.mp4'), [0.5, 1.5]);
});
