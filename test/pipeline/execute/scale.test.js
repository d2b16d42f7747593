import { availableParallelism } from 'node:os';
import { expect, test, vi } from 'vitest';
import { splice, trim } from '../../../pipeline/index.js';
import { at } from '../../helpers/files.js';
import { count, h264, numbered } from '../../helpers/make.js';
import { expectBeeps, numbers } from '../../helpers/read.js';
import { standIn } from '../../helpers/stand-in.js';

test('1,000 cuts take a few short commands, and one keyframe means one pass through the source', async () => {
  const args = [...h264, '-g', 9999, '-sc_threshold', 0];
  const source = await numbered('long.mp4', { frames: 4000, width: 48, height: 16, beeps: [3996.2 / 30], args });
  const tool = standIn('cuts');
  vi.stubEnv('FFMPEG_PATH', tool.path);
  await trim(source, {
    cut: count(0, 1000).map((index) => ({ from: (4 * index + 2) / 30, to: (4 * index + 4) / 30 })),
    output: at('cut.mp4'),
  });
  expect(await numbers(at('cut.mp4'), 30)).toEqual(count(0, 4000).filter((frame) => frame % 4 < 2));
  await expectBeeps(at('cut.mp4'), [1998.2 / 30]);
  expect(tool.calls(/libx264/)).toHaveLength(1);
  expect(Math.max(...tool.calls().map((call) => call.length))).toBeLessThan(8000);
});

test('200 clips are never open at once', async () => {
  const clips = await Promise.all(
    count(0, 4).map((index) =>
      numbered(`clip${index}.mp4`, { frames: 3, first: 3 * index, beeps: index ? undefined : [0.02] }),
    ),
  );
  const tool = standIn('clips');
  vi.stubEnv('FFMPEG_PATH', tool.path);
  const order = count(0, 200).map((index) => (index % 50 === 49 ? 0 : 1 + (index % 3)));
  let most = 0;
  const watch = setInterval(() => {
    most = Math.max(most, tool.running(/clip\d/).length);
  }, 10);
  await splice(
    order.map((index) => clips[index]),
    { output: at('joined.mp4') },
  ).finally(() => clearInterval(watch));
  expect(await numbers(at('joined.mp4'), 30)).toEqual(order.flatMap((index) => count(3 * index, 3 * index + 3)));
  await expectBeeps(at('joined.mp4'), [4.92, 9.92, 14.92, 19.92]);
  expect(most).toBeLessThanOrEqual(availableParallelism() + 1);
  expect(Math.max(...tool.calls().map((call) => call.split(' -i ').length - 1))).toBeLessThanOrEqual(2);
});
