import { existsSync, readFileSync } from 'node:fs';
import { spawn } from '@lydell/node-pty';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { psProcesses } from '../../../media/processes/ps.js';
import { at, screencast, until, write } from '../../helpers/files.js';
import { smallTape } from '../../helpers/takes.js';

/** A job in the background, one that left its parent and its terminal, and one in front. Each writes its process id. */
const jobs = `sleep 300 & echo $! > pids
node -e "const child = require('child_process').spawn('sleep', ['300'], { detached: true, stdio: 'ignore' }); child.unref(); console.log('' + child.pid)" >> pids
echo $$ >> pids; trap '' HUP TERM; mv pids started; exec sleep 300`;

async function running(folder) {
  const pids = readFileSync(at(folder, 'started'), 'utf8').trim().split('\n');
  const { stdout } = await execa('ps', ['-o', 'state=', '-p', pids.join()], { reject: false });
  return stdout.match(/^[^Z]/gm)?.length ?? 0;
}

test.each([
  ['at the end', 'Sleep 0.2', undefined, 0],
  ['on Ctrl+C', 'Sleep 100', 'SIGINT', 130],
])('every process of a script ends %s', async (name, last, signal, status) => {
  write(`${name}/jobs`, jobs);
  write(`${name}/demo.tape`, smallTape('Type "sh jobs" Enter', last));
  const build = screencast(['build', write(`${name}/screencast.yaml`, 'clips: [{ terminal: demo.tape }]')]);
  await until(() => existsSync(at(name, 'started')));
  if (signal) {
    expect(await running(name)).toBe(3);
    build.kill(signal);
  }
  expect([(await build).exitCode, await running(name)]).toEqual([status, 0]);
});

test('ps, which macOS uses, tells working from waiting, and finds every process', async () => {
  write('ps/jobs', jobs);
  const shell = spawn('bash', ['--norc'], {
    cwd: at('ps'),
    env: { ...process.env, SCREENCAST_TAKE: `ps-${process.pid}` },
  });
  const processes = psProcesses({ root: shell.pid, owner: `ps-${process.pid}` }, shell.ptsName);
  const look = () => processes.look();
  await expect.poll(look).toEqual({ busy: false, changed: false, alone: true });
  shell.write('while :; do :; done\r');
  await expect.poll(look).toMatchObject({ busy: true });
  shell.write('\x03');
  await expect.poll(look).toMatchObject({ busy: false });
  shell.write('sh jobs\r');
  await until(() => existsSync(at('ps/started')));
  expect([(await look()).alone, await running('ps')]).toEqual([false, 3]);
  await expect.poll(() => processes.signal(['SIGKILL'])).toBe(false);
  expect(await running('ps')).toBe(0);
});
