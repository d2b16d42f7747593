// However a build ends, its browser, its app and its profile are gone.
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { living, stubbornApp } from '../helpers/apps.js';
import { at, root, screencast, until, write } from '../helpers/files.js';

const password = 'correct-horse-77';

/** A project whose last step does not end by itself, unless it has a short timeout. */
async function projectOf(name, timeout = 100) {
  const app = await stubbornApp(name);
  write(`${name}/ready.mjs`, `import fs from 'node:fs'; export default () => fs.writeFileSync('ready', '');`);
  write(
    `${name}/screencast.yaml`,
    `clips:
  - browser: ${app.url}
    start: npm run dev
    size: 320x240
    setup: [{ type: { into: Password, env: DEMO_PASSWORD } }, { script: ready.mjs }]
    steps: [{ expect: Never, timeout: ${timeout} }]`,
  );
  // The browser's profile goes here, so each of its processes has this folder among its arguments.
  const TMPDIR = at(name, 't');
  mkdirSync(TMPDIR);
  const env = { TMPDIR, DEMO_PASSWORD: password, NODE_DISABLE_COMPILE_CACHE: '1', npm_config_update_notifier: 'false' };
  const left = async () => ({
    app: await living(app.pids()),
    browser: (await execa('ps', ['-Aww', '-o', 'args='])).stdout.split('\n').filter((line) => line.includes(TMPDIR)),
    files: readdirSync(TMPDIR),
  });
  const ready = async (child) => {
    await until(() => existsSync(at(name, 'ready')) || child.exitCode !== null, 100);
    if (child.exitCode !== null) throw new Error((await child).all);
    const { app, browser, files } = await left();
    expect([app.length, browser.length > 0, files.length > 0]).toEqual([3, true, true]);
  };
  return { options: { cwd: app.folder, env, reject: false, all: true, detached: true }, left, ready };
}

const nothing = { app: [], browser: [], files: [] };

test.concurrent("after a failed step, and no password reaches Playwright's logs", async () => {
  const { options, left } = await projectOf('fail', 0.3);
  const { exitCode, all } = await screencast(['build'], {
    ...options,
    env: { ...options.env, DEBUG: 'pw:*', PWDEBUG: '1' },
  });
  expect([exitCode, all]).toEqual([1, expect.stringContaining('Never')]);
  expect(all).not.toMatch(new RegExp(`pw:|${password}`));
  expect(await left()).toEqual(nothing);
});

test.concurrent('after Ctrl+C, pressed twice', async () => {
  const { options, left, ready } = await projectOf('int');
  const build = screencast(['build'], options);
  await ready(build);
  process.kill(-build.pid, 'SIGINT');
  await until(async () => (await left()).browser.length === 0);
  process.kill(-build.pid, 'SIGINT');
  expect([(await build).exitCode, await left()]).toEqual([130, nothing]);
});

test.concurrent('soon after SIGKILL', async () => {
  const { options, left, ready } = await projectOf('kill');
  const build = screencast(['build'], options);
  await ready(build);
  process.kill(-build.pid, 'SIGKILL');
  await expect.poll(left, { interval: 500 }).toEqual(nothing);
});

test.concurrent("after an uncaught error in a library user's program", async () => {
  const { options, left, ready } = await projectOf('throw');
  const program = write(
    'throw/program.mjs',
    `import { build } from '${pathToFileURL(path.join(root, 'dist/pipeline/index.js'))}';
    process.stdin.on('data', () => { throw new Error('Mine'); });
    await build('screencast.yaml');`,
  );
  const child = execa(process.execPath, [program], options);
  await ready(child);
  child.stdin.write('now');
  expect([(await child).all, await left()]).toEqual([expect.stringContaining('Error: Mine'), nothing]);
});
