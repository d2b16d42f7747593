import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { startTool } from '../../../media/ffmpeg/process.js';

test('a tool has ended although a helper of its own keeps its pipes open, and a slow reader loses nothing', async () => {
  const tool = `
    const helper = child_process.spawn(process.execPath, ['-e', 'setTimeout(String, 200_000)'], { stdio: 'inherit', detached: true });
    helper.unref();
    process.stdout.write(Buffer.alloc(150_000));
    process.stderr.write(String(helper.pid));`;
  const { stdin, stdout, done } = startTool(process.execPath, ['-e', tool]);
  stdin.end();
  const output = (async () => {
    const blocks = [];
    for await (const block of stdout) await sleep(blocks.push(block) === 1 ? 3000 : 0);
    return Buffer.concat(blocks);
  })();
  const helper = Number(await done);
  onTestFinished(() => process.kill(helper));
  expect([(await output).length, process.kill(helper, 0)]).toEqual([150_000, true]);
});
