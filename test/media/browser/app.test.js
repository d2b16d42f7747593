import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { startApp } from '../../../media/browser/app.js';
import { psProcesses } from '../../../media/processes/ps.js';
import { childrenIn } from '../../../media/processes/windows.js';
import { freePort, living } from '../../helpers/apps.js';
import { at, failure, until, write } from '../../helpers/files.js';

/** The options for an app that is one script. `serve(handler, host)` listens on its port. */
async function appOf(name, script, command = 'node app.cjs') {
  const port = await freePort();
  write(
    `${name}/app.cjs`,
    `const fs = require('fs');
    fs.writeFileSync('pid', '' + process.pid);
    const serve = (status = () => 200, host = '127.0.0.1') =>
      require('http').createServer((_, response) => response.writeHead(status()).end()).listen(${port}, host);
    ${script}`,
  );
  return { command, folder: at(name), url: `http://localhost:${port}/` };
}

const left = (name) => living([readFileSync(at(name, 'pid'), 'utf8')]);

test.concurrent("an app gets the project's programs and an open input, is waited for, and may clean up", async () => {
  const options = await appOf(
    'ordinary',
    `process.stdin.on('end', () => process.exit(9)).resume();
    process.once('SIGTERM', () => setTimeout(() => process.exit(fs.writeFileSync('tidy', '')), 100));
    let asked = 0;
    serve(() => (asked++ ? (console.log('\\x1b[32m1%\\r' + process.env.BROWSER + '\\x1b[0m'), 404) : 503));`,
    'dev-server',
  );
  // The program is a workspace's, in the folder above.
  chmodSync(write('node_modules/.bin/dev-server', '#!/bin/sh\nexec node app.cjs'), 0o755);
  const app = await startApp(options);
  await expect.poll(app.log).toBe('none');
  await app.stop();
  expect([existsSync(at('ordinary/tidy')), await left('ordinary')]).toEqual([true, []]);
});

test.concurrent('a command that ends may leave its server in the background, which is stopped too', async () => {
  const command = `env -i "${process.execPath}" app.cjs &`;
  const app = await startApp(await appOf('background', 'setTimeout(serve, 300)', command));
  expect([await app.exited, (await left('background')).length]).toEqual([0, 1]);
  await app.stop();
  expect(await left('background')).toEqual([]);
});

test.concurrent.each([
  ['fails', 'console.error("\\x1b[31mNo database\\x1b[0m"); process.exit(3)', 100, /status 3\..*\n {2}No database$/],
  [
    'never listens',
    'console.log("On 5174"); setInterval(String, 999)',
    3,
    /nothing answered at .* in 3 s.*\n {2}On 5174$/,
  ],
  ['is broken', 'serve(() => 500)', 3, /still answers with status 500/],
])('an app that %s is an error, and is not left running', async (name, script, timeout, message) => {
  const error = await failure(startApp({ ...(await appOf(name, script)), timeout }));
  expect(error).toMatchObject({ code: 'script-failed', message: expect.stringMatching(message) });
  expect(await left(name)).toEqual([]);
});

test.concurrent('a shell that cannot be started fails at once', async () => {
  const error = await failure(startApp({ ...(await appOf('no shell', '')), folder: at('no folder') }));
  expect(error.message).toMatch(/failed with status 127/);
});

test.concurrent('an abort during the wait ends the app', async () => {
  const abort = new AbortController();
  const error = failure(startApp({ ...(await appOf('abort', 'setInterval(String, 999)')), signal: abort.signal }));
  await until(() => existsSync(at('abort/pid')) && readFileSync(at('abort/pid'), 'utf8'));
  abort.abort();
  expect([(await error).code, await left('abort')]).toEqual(['interrupted', []]);
});

test.concurrent('a server that was there first is refused and left alone, unless it is a proxy without an app', async () => {
  const options = await appOf('taken', 'fs.writeFileSync("up", ""); setInterval(String, 999)');
  let down = 200;
  const server = createServer((_, response) => response.writeHead(existsSync(at('taken/up')) ? 200 : down).end());
  await once(server.listen(new URL(options.url).port, '127.0.0.1'), 'listening');
  expect((await failure(startApp(options))).message).toMatch(/already answers at .* Stop it, or remove "start"/);
  expect(existsSync(at('taken/pid'))).toBe(false);
  down = 502;
  const notes = [];
  await (await startApp({ ...options, onNote: (note) => notes.push(note) })).stop();
  expect(notes).toEqual([expect.stringMatching(/still answers/)]);
  server.close();
});

test.concurrent('without a URL, the command is a build that runs to its end', async () => {
  const build = async (name, script) => startApp({ ...(await appOf(name, script)), url: undefined });
  const app = await build('build', 'process.stdin.resume(); setTimeout(() => fs.writeFileSync("built", ""), 200)');
  expect(existsSync(at('build/built'))).toBe(true);
  await app.stop();
  expect((await failure(build('bad build', 'process.exit(2)'))).message).toMatch(/failed with status 2/);
});

test.concurrent("through ps, a root's group is found after the root has ended", async () => {
  const shell = execa('sh', ['-c', 'env -i sleep 100 >/dev/null 2>&1 & echo $!'], { detached: true });
  const { stdout: pid } = await shell;
  const processes = psProcesses({ root: shell.pid, owner: 'nobody', exited: Date.now() });
  expect(await processes.signal(['SIGKILL'])).toBe(true);
  await expect.poll(() => living([pid])).toEqual([]);
});

test("on Windows, children of an earlier or a later holder of the root's id are not ours", () => {
  const lines = ['11 8 4000', '12 8 5100\r', '13 9 5200', '14 8 7000', ''];
  expect(childrenIn(lines, { root: 8, started: 5000, exited: 6000 })).toEqual([12]);
});
