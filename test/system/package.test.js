import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { useChromium } from '../helpers/browser.js';
import { at, root, write } from '../helpers/files.js';
import { publicFunctions } from '../helpers/public-functions.js';
import { ffprobe } from '../helpers/read.js';
import { drawnVideo, row } from '../helpers/secrets/drawn.js';
import { madeUp } from '../helpers/secrets/made-up.js';
import { packed } from '../helpers/tarball.js';

const open = useChromium();

const program = `import { probe, type Progress, ScreencastError, trim } from 'screencast-pipeline';

const seen: number[] = [];
const onProgress = ({ fraction }: Progress) => seen.push(fraction);
const { outputs } = await trim('take.mov', { to: '0:02', output: 'short.mp4', onProgress, signal: AbortSignal.timeout(60000) });
const missing: unknown = await probe('missing.mov').catch((error) => error);
console.log(outputs[0]?.duration, seen.pop(), missing instanceof ScreencastError && missing.code);
`;

const examples = `import { ${publicFunctions.map(({ name }) => name)} } from 'screencast-pipeline';
declare const signal: AbortSignal;
${publicFunctions.map(({ example }) => `{ ${example} }`).join('\n')}
`;

/** The working tree as a repository of its own, so that what is tested is what is here, committed or not. */
async function repository() {
  const { stdout } = await execa('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: root,
  });
  for (const name of stdout.split('\0').filter((each) => each && existsSync(path.join(root, each)))) {
    cpSync(path.join(root, name), at('repository', name));
  }
  const git = (...args) =>
    execa('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: at('repository') });
  await git('init');
  await git('add', '.');
  await git('commit', '-m', 'test');
  return `git+${pathToFileURL(at('repository'))}`;
}

test.each([
  ['a tarball', packed],
  ['a git URL', repository],
])(
  'installed from %s, with only Node, the command, the scan, the editor, a page and the library work',
  { timeout: 400_000 },
  async (name, source) => {
    const line = await row(['use', [madeUp(name).formats.github()[1]]]);
    const { file: keyVideo } = await drawnVideo('key.mp4', { width: 640, height: 80, frames: 5 }, () => [
      [line, 20, 30],
    ]);
    const cwd = path.dirname(write(`${name}/package.json`, '{ "type": "module" }'));
    await execa('npm', ['install', await source()], { cwd });
    cpSync(path.join(root, 'examples/classic/take.mov'), path.join(cwd, 'take.mov'));
    symlinkSync(process.execPath, at(name, 'only-node/node'));
    const bare = {
      cwd,
      extendEnv: false,
      env: { PATH: at(name, 'only-node'), SCREENCAST_CACHE_DIR: at(name, 'cache') },
    };

    await execa(path.join(cwd, 'node_modules/.bin/screencast'), ['transcode', 'take.mov', '-o', 'take.flv'], bare);
    expect((await ffprobe(path.join(cwd, 'take.flv'))).video.codec_name).toBe('flv1');

    // Without a network namespace of its own, as on a Mac, this shows only that the data is in the package.
    const offline = (await execa('unshare', ['-rn', 'true'], { reject: false })).failed
      ? []
      : [(await execa('which', ['unshare'])).stdout, '-rn'];
    const [command, ...args] = [...offline, path.join(cwd, 'node_modules/.bin/screencast'), 'scan', keyVideo, '--json'];
    const scanned = await execa(command, args, { ...bare, reject: false });
    expect(JSON.parse(scanned.stdout).findings).toMatchObject([{ kind: 'github-token' }]);

    const editor = execa(
      path.join(cwd, 'node_modules/.bin/screencast'),
      ['edit', 'take.mov', '--no-open', '--json'],
      bare,
    );
    const page = await open(JSON.parse(await once(editor.stdout, 'data')).url);
    await page.locator('.picture.exact').waitFor({ state: 'attached' });
    for (const key of ['Shift+ArrowRight', 'o', 'Delete']) await page.keyboard.press(key);
    await expect.poll(() => readFileSync(path.join(cwd, 'screencast.yaml'), 'utf8')).toContain('"0:00-0:01"');
    editor.kill('SIGINT');
    await editor;

    // A card needs the font, and a stream's page needs both of the player's libraries.
    write(`${name}/card.yaml`, 'clips: [{ card: Hello }]\noutputs: [{ file: card.m3u8 }]\npublish:');
    await execa(path.join(cwd, 'node_modules/.bin/screencast'), ['build', 'card.yaml'], bare);
    for (const script of ['controls.js', 'hls.js'])
      expect(readFileSync(path.join(cwd, 'dist/player', script), 'utf8')).toMatch(/Copyright.{100000}/s);

    // A tape needs the pty's binary, the fonts and the themes.
    symlinkSync((await execa('which', ['bash'])).stdout, at(name, 'only-node/bash'));
    write(
      `${name}/demo.tape`,
      'Set Theme "Dracula"\nSet Width 400\nSet Height 200\nType@0 "echo 🚀" Enter\nSleep 0.35',
    );
    await execa(path.join(cwd, 'node_modules/.bin/screencast'), ['run', 'demo.tape', '--strict'], bare);
    expect((await ffprobe(path.join(cwd, 'out.gif'))).video.width).toBe(400);

    // A browser take needs playwright-core and the page's scripts. The browser's own launcher needs the system's PATH.
    write(`${name}/page.html`, '<button>Go</button>');
    write(
      `${name}/tour.yaml`,
      'clips: [{ browser: page.html, size: 320x240, steps: [{ click: Go }] }]\noutputs: [{ file: tour.mp4 }]',
    );
    await execa(path.join(cwd, 'node_modules/.bin/screencast'), ['build', 'tour.yaml'], { cwd });
    expect((await ffprobe(path.join(cwd, 'dist/tour.mp4'))).video.width).toBe(320);

    write(`${name}/use.ts`, program);
    write(`${name}/examples.ts`, examples);
    await execa(
      path.join(root, 'node_modules/.bin/tsc'),
      ['--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts', 'examples.ts'],
      { cwd },
    );
    expect((await execa(process.execPath, ['use.js'], bare)).stdout).toBe('2 1 invalid-input');
  },
);
