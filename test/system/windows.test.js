// The packed tarball on Windows' Node and the bundled Windows ffmpeg. WINDOWS_NODE names a command that runs that Node under Wine.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readTrack } from '../../pipeline/input/index.js';
import { awkwardWords } from '../helpers/awkward-words.js';
import { at, root, write } from '../helpers/files.js';
import { generate, h264 } from '../helpers/make.js';
import { decode, ffprobe } from '../helpers/read.js';
import { startStudio } from '../helpers/recording.js';
import { packed } from '../helpers/tarball.js';

const { WINDOWS_NODE } = process.env;
const command = 'node_modules/screencast-pipeline/dist/bin/screencast.js';
let studio;

function node(...args) {
  const env = { ...studio.desktop.env, SCREENCAST_CACHE_DIR: 'cache', FFMPEG_PATH: '', FFPROBE_PATH: '' };
  return execa(WINDOWS_NODE, args, { cwd: at(), env, reject: false });
}

async function succeed(...args) {
  const { exitCode, stdout, stderr } = await node(...args);
  expect(exitCode, stderr).toBe(0);
  return stdout;
}

describe.skipIf(!WINDOWS_NODE)('on Windows', { timeout: 180_000 }, () => {
  beforeAll(async () => {
    studio = await startStudio('800x600');
    write('package.json', '{ "type": "module" }');
    await execa('npm', ['install', '--ignore-scripts', '--os=win32', '--cpu=x64', await packed()], { cwd: at() });
    cpSync(`${root}/examples`, at('examples'), { recursive: true, filter: (file) => !file.endsWith('/dist') });
  }, 400_000);
  afterAll(() => studio?.stop());

  test.each(['classic', 'editing'])('the %s example builds', async (name) => {
    const { outputs } = JSON.parse(await succeed(command, 'build', `examples\\${name}`, '--json'));
    expect(outputs.length).toBeGreaterThan(0);
    for (const { file, width, duration } of outputs) {
      const found = await ffprobe(at('examples', name, 'dist', file.split('\\').at(-1)));
      expect([found.video.width, Math.abs(found.duration - duration) < 0.3]).toEqual([width, true]);
    }
    expect(existsSync(at('examples', name, 'dist/poster.jpg'))).toBe(true);
  });

  test('a project is built again while preview serves its video, and a file that stays open is named as such', async () => {
    await generate('served/take.mp4', 'testsrc2=size=640x360:duration=2,noise=alls=90:allf=t', [...h264, '-crf', 10]);
    const project = (to) =>
      `clips: [{ file: take.mp4, to: ${to} }]\noutputs: [{ file: out.mp4, preset: original }]\npublish:`;
    for (const to of [2, 1.5, 1]) write(`served/${to}.yaml`, project(to));
    write(
      'rebuild.js',
      `import { closeSync, openSync } from 'node:fs';
      import { get } from 'node:http';
      import { build, preview } from 'screencast-pipeline';
      await build('served/2.yaml');
      const { url, close } = await preview('served/dist', { port: 0 });
      const player = await new Promise((resolve) => get(url + 'out.mp4', { headers: { range: 'bytes=0-' } }, resolve));
      player.on('error', String);
      await build('served/1.5.yaml');
      const held = openSync('served/dist/out.mp4');
      console.log(await build('served/1.yaml').catch(({ message }) => message));
      closeSync(held);
      player.destroy();
      await close();`,
    );
    expect(await succeed('rebuild.js')).toMatch(/out\.mp4: another program has it open/);
    expect((await ffprobe(at('served/dist/out.mp4'))).duration).toBeCloseTo(1.5, 1);
  });

  test('a few seconds of the desktop are recorded, with a shortcut and without what was typed', async () => {
    write(
      'record.js',
      `import { record } from 'screencast-pipeline';
      import { UiohookKey as key, uIOhook } from 'uiohook-napi';
      const taps = [[key.H, [key.Shift]], [key.Q, [key.Ctrl, key.AltRight]], [key.S, [key.Ctrl]]];
      const onStatus = ({ seconds }) => seconds > 0.5 && taps.length > 0 && uIOhook.keyTap(...taps.shift());
      await record({ output: 'desktop.mp4', audio: 'none', duration: 3, fps: 10, clicks: true, keys: true, onStatus });`,
    );
    await succeed('record.js');
    expect(await readTrack(at('desktop.pointer.jsonl'))).toMatchObject({
      system: 'windows',
      keys: [{ keys: ['Ctrl', 'S'] }],
      typing: [{}],
    });
    const frames = await decode(at('desktop.mp4'));
    expect([frames[0].width, frames[0].height, frames.at(-1).time]).toEqual([800, 600, expect.closeTo(2.9, 1)]);
  });

  test('cmd.exe reads a printed command back as it was', async () => {
    writeFileSync(at('echo.cjs'), 'require("fs").writeFileSync("words.json", JSON.stringify(process.argv.slice(2)))');
    write(
      'quote.js',
      `import { execSync } from 'node:child_process';
      import { commandLine } from 'screencast-pipeline';
      execSync(commandLine([process.execPath, 'echo.cjs', ...${JSON.stringify(awkwardWords)}]), { stdio: 'ignore' });`,
    );
    await succeed('quote.js');
    expect(JSON.parse(readFileSync(at('words.json'), 'utf8'))).toEqual(awkwardWords);
  });
});
