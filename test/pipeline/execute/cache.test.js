import { copyFileSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { build, cacheInfo, clearCache, trim } from '../../../pipeline/index.js';
import { at, failure, screencast, write } from '../../helpers/files.js';
import { count, h264, numbered } from '../../helpers/make.js';
import { expectBeeps, numbers } from '../../helpers/read.js';
import { standIn } from '../../helpers/stand-in.js';

let source;
let tool;
const encodes = () => tool.calls(/libx264/).length;
const options = {
  frames: 800,
  fps: 10,
  beeps: [10, 70],
  args: [...h264, '-qp', 0, '-g', 20, '-sc_threshold', 0, '-ar', 8000],
};

/** Builds a project of one clip. A command would not divide so small a source. */
const built = (file, { output, ...edits }) =>
  build(write('one.json', JSON.stringify({ clips: [{ file, ...edits }], outputs: [{ file: basename(output) }] })), {
    output: at(''),
  });

beforeAll(async () => {
  source = await numbered('take.mp4', options);
  tool = standIn('ffmpeg', '[ -n "$FAIL_AT" ] && case "$*" in *"$FAIL_AT"*) sleep 2; kill -KILL $$;; esac');
  vi.stubEnv('FFMPEG_PATH', tool.path);
});
beforeEach(async () => {
  await clearCache();
  tool.reset();
});

test('an early cut encodes one chunk again, and the result is the same as from cold', async () => {
  await built(source, { output: at('a.mp4') });
  expect(encodes()).toBe(4);
  await built(source, { output: at('a.mp4') });
  expect(encodes()).toBe(4);

  // The cache goes by content, not by name.
  copyFileSync(source, at('moved.mp4'));
  await built(at('moved.mp4'), { cut: ['2-3.3'], output: at('a.mp4') });
  expect(encodes()).toBe(5);
  await expectBeeps(at('a.mp4'), [8.7, 68.7]);
  await clearCache();
  await built(source, { cut: ['2-3.3'], output: at('cold.mp4') });
  expect(readFileSync(at('a.mp4')).equals(readFileSync(at('cold.mp4')))).toBe(true);
});

test('a source that is replaced, even with the same size and date, is read again', async () => {
  const raw = { frames: 3, args: ['-c:v', 'rawvideo', '-pix_fmt', 'yuv420p'] };
  for (const first of [0, 100]) {
    utimesSync(await numbered('same.nut', { ...raw, first }), 1e9, 1e9);
    await trim(at('same.nut'), { output: at('same.mp4') });
    expect(await numbers(at('same.mp4'), 30)).toEqual(count(first, first + 3));
  }
});

test('outputs of one size and rate share one decode', async () => {
  const outputs = '[{ file: a.mp4, preset: web-mp4 }, { file: b.mp4, preset: editor-mp4 }]';
  const result = await build(write('shared.yaml', `clips: [{ file: take.mp4, to: 30 }]\noutputs: ${outputs}`));
  expect(encodes()).toBe(2);
  for (const { file } of result.outputs) expect(await numbers(file, 10)).toEqual(count(0, 300));
});

test('an interrupted build resumes', async () => {
  vi.stubEnv('FAIL_AT', 'faststart');
  expect((await failure(built(source, { output: at('resumed.mp4') }))).code).toBe('ffmpeg-failed');
  vi.stubEnv('FAIL_AT', '');
  tool.reset();
  await built(source, { output: at('resumed.mp4') });
  expect(tool.calls(/libx264|-c:a/)).toHaveLength(0);
  expect(await numbers(at('resumed.mp4'), 10)).toEqual(count(0, 800));
});

test.each(['.media', '.json'])('damaged %s entries are made again', async (kind) => {
  await built(source, { to: 30, output: at(`before${kind}.mp4`) });
  for (const name of readdirSync(at('cache/entries-v1')).filter((each) => each.endsWith(kind))) {
    const bytes = readFileSync(at('cache/entries-v1', name));
    bytes[Math.floor(bytes.length * 0.7)] ^= 1;
    writeFileSync(at('cache/entries-v1', name), bytes);
  }
  await built(source, { to: 30, output: at(`after${kind}.mp4`) });
  expect(encodes()).toBe(4);
  expect(readFileSync(at(`after${kind}.mp4`)).equals(readFileSync(at(`before${kind}.mp4`)))).toBe(true);
});

test('runs that share a tiny cache do not disturb each other, and leave it under its cap', async () => {
  const env = { SCREENCAST_CACHE_MB: '0.02' };
  const runs = await Promise.all(
    [0, 1, 2].map((index) =>
      screencast(['trim', source, '--to', `${30 + 20 * index}`, '-o', `side${index}.mp4`], { env }),
    ),
  );
  for (const [index, { exitCode, stderr }] of runs.entries()) {
    expect(exitCode, stderr).toBe(0);
    expect(await numbers(at(`side${index}.mp4`), 10)).toEqual(count(0, 300 + 200 * index));
  }
  expect((await cacheInfo()).bytes).toBeLessThanOrEqual(20_000);
});

test('a cache that cannot be written is no obstacle, and clearing spares files that are not ours', async () => {
  const { exitCode } = await screencast(['trim', source, '--to', '1', '-o', 'uncached.mp4'], {
    env: { SCREENCAST_CACHE_DIR: source },
  });
  expect(exitCode).toBe(0);
  write('cache/mine.txt', 'keep');
  await clearCache();
  expect(statSync(at('cache/mine.txt')).size).toBe(4);
});
