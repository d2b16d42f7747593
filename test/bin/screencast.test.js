import { existsSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { at, screencast, write } from '../helpers/files.js';
import { count, numbered } from '../helpers/make.js';
import { numbers } from '../helpers/read.js';

beforeAll(() => numbered('take.mp4', { frames: 60, beeps: [1] }));

test('trim writes the video and sums it up', async () => {
  const { exitCode, stdout } = await screencast([
    'trim',
    'take.mp4',
    '--from',
    '0,5',
    '--cut',
    '1-1.5',
    '--cut',
    '1.9-end',
    '-o',
    'out/cut.mp4',
  ]);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/^Wrote out.cut\.mp4 {2}0:00\.90 {2}96x64 {2}30 fps {2}\d+ kB {2}web-mp4$/);
  expect(await numbers(at('out/cut.mp4'), 30)).toEqual([...count(15, 30), ...count(45, 57)]);
});

test.concurrent.each([
  [['probe', 'take.mp4'], 0, { container: 'mp4', video: { width: 96, fps: 30, frames: 60 } }],
  [
    ['splice', 'take.mp4', 'take.mp4', '-o', 'dry.mp4', '--dry-run'],
    0,
    { outputs: [{ status: 'planned', duration: 4 }] },
  ],
  [['check', 'take.mp4', '--preset', 'web-mp4'], 0, { results: [{ conforms: true }] }],
  [
    ['check', 'take.mp4', 'take.mp4', '--preset', 'classic-flv'],
    1,
    { results: [{ conforms: false }, { conforms: false }] },
  ],
  [['presets', 'show', 'classic-flv'], 0, { preset: { video: { passes: 2 } } }],
  [['doctor'], 0, { healthy: true }],
  [['probe', 'gone.mp4'], 2, { error: { code: 'invalid-input' } }],
  [['trim', 'take.mp4', '--form', '1', '-o', 'x.mp4'], 2, { error: { message: expect.stringMatching(/--from/) } }],
  [['trim'], 2, { error: { message: expect.stringMatching(/recording/) } }],
  [[], 2, { error: { code: 'invalid-input' } }],
])('%j --json prints one document and exits with %i', async (args, status, document) => {
  const { exitCode, stdout } = await screencast([...args, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ ok: status === 0, ...document });
  expect(exitCode).toBe(status);
  expect(existsSync(at('dry.mp4'))).toBe(false);
});

test('a bad time is one message that names the flag', async () => {
  const { exitCode, stdout, stderr } = await screencast(['trim', 'take.mp4', '--to', '5:00', '-o', 'x.mp4']);
  expect([exitCode, stdout, stderr]).toEqual([
    2,
    '',
    '--to is 5:00, but take.mp4 ends at 0:02. Use an earlier time, or leave --to out.',
  ]);
});

test('what presets show prints is a valid preset, and an invalid one exits with 1', async () => {
  write('mine.yaml', (await screencast(['presets', 'show', 'classic-flv'])).stdout);
  write('bad.yaml', 'extends: mine.yaml\nvideo: { width: 721 }');
  const { exitCode, stdout } = await screencast(['presets', 'validate', 'mine.yaml', 'bad.yaml']);
  expect(stdout).toMatch(/^mine\.yaml is valid\.\nbad\.yaml:2: video\.width is 721/);
  expect(exitCode).toBe(1);
});

test('every command has help with examples', async () => {
  const names = [...(await screencast(['--help'])).stdout.matchAll(/^ {2}(?!help|screencast)([a-z]+) /gm)].map(
    ([, name]) => name,
  );
  expect(names).toContain('trim');
  for (const name of names) expect((await screencast([name, '--help'])).stdout).toMatch(/Examples:\n.*screencast /);
});

test('a wrong FFMPEG_PATH is reported, not passed over', async () => {
  const { exitCode, stdout } = await screencast(['doctor'], { env: { FFMPEG_PATH: at('nothing') } });
  expect(stdout).toMatch(/failed +ffmpeg +FFMPEG_PATH is .* not a program/);
  expect(exitCode).toBe(1);
});
