import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { execa } from 'execa';
import { at, write } from './files.js';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * A project whose `npm run dev` is hard to stop: its server is a grandchild that ignores signals, and a second one
 * leaves its parent and its session. Each adds its id to "pids".
 */
export async function stubbornApp(name) {
  const port = await freePort();
  write(`${name}/package.json`, '{ "scripts": { "dev": "node dev.cjs" } }');
  write(
    `${name}/dev.cjs`,
    `const { spawn } = require('child_process'), fs = require('fs'), role = process.argv[2];
    const start = (role, options) => spawn(process.execPath, [__filename, role], options);
    fs.appendFileSync('pids', process.pid + '\\n');
    if (!role) start('launcher', { stdio: 'inherit' }).on('exit', () => start('server', { stdio: 'inherit' }));
    else if (role === 'launcher') process.platform === 'win32' || start('daemon', { detached: true, stdio: 'ignore' }).unref();
    else {
      for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, String);
      setTimeout(process.exit, 300000);
    }
    if (role === 'server') require('http').createServer((_, response) => {
      response.setHeader('content-type', 'text/html').end('<input aria-label=Password type=password>');
    }).listen(${port}, '127.0.0.1');`,
  );
  const pids = () => (existsSync(at(name, 'pids')) ? readFileSync(at(name, 'pids'), 'utf8').trim().split('\n') : []);
  return { url: `http://localhost:${port}/`, folder: at(name), pids };
}

/** Those of these processes that run. One that has ended counts as gone even if nobody has collected it. */
export async function living(pids) {
  const { stdout } = await execa('ps', ['-o', 'pid=', '-o', 'state=', '-p', pids.join()], { reject: false });
  return stdout.match(/\d+(?= +[^Z ])/g) ?? [];
}
