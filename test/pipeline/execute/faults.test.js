import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { transcode } from '../../../pipeline/index.js';
import { at, failure, screencast, until, write } from '../../helpers/files.js';
import { count, h264, numbered, remux } from '../../helpers/make.js';
import { numbers } from '../../helpers/read.js';
import { standIn } from '../../helpers/stand-in.js';

let source;
beforeAll(async () => {
  source = await numbered('take.mp4', { beeps: [1], args: [...h264, '-qp', 0, '-c:a', 'alac'] });
});

/** Starts to replace an earlier output, with an ffmpeg that runs `script` when its arguments match `step`. */
function replacing(name, step, script, env = {}) {
  const output = write(`${name}/out/video.mp4`, 'the earlier output');
  const tool = standIn(`${name}/ffmpeg`, `case "$*" in *${step}*) ${script};; esac`);
  const cache = { SCREENCAST_CACHE_DIR: at(name, 'cache') };
  const args = ['transcode', source, '-o', output, '--force'];
  const run = screencast(args, { env: { FFMPEG_PATH: tool.path, ...cache, ...env } });
  const leftovers = () =>
    [...readdirSync(at(name, 'out')), ...readdirSync(at(name, 'cache/work-v1'))].filter((file) => file !== 'video.mp4');
  const expectClean = async (status, message) => {
    const { exitCode, stderr } = await run;
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n +at /);
    expect([exitCode, readFileSync(output, 'utf8'), leftovers(), tool.running()]).toEqual([
      status,
      'the earlier output',
      [],
      [],
    ]);
  };
  return { run, tool, output, leftovers, expectClean, again: () => screencast(args, { env: cache }) };
}

const joining = 'faststart';
const hang = '"$REAL" "$@"; : >"$0.waiting"; exec sleep 100';
const waiting = (name) => until(() => readdirSync(at(name)).includes('ffmpeg.waiting'));

test.concurrent.each([
  ['SIGINT', 'libx264'],
  ['SIGTERM', joining],
])('%s stops every ffmpeg and keeps nothing unfinished', async (signal, step) => {
  const { run, expectClean } = replacing(signal, step, hang);
  await waiting(signal);
  run.kill(signal);
  await expectClean(130, /Interrupted/);
});

test.concurrent('after SIGKILL the next run cleans up and succeeds', async () => {
  const { run, tool, output, leftovers, again } = replacing('SIGKILL', joining, hang);
  await waiting('SIGKILL');
  run.kill('SIGKILL');
  await run;
  for (const pid of tool.running()) process.kill(pid, 'SIGKILL');
  expect(leftovers()).toHaveLength(2);
  expect(readFileSync(output, 'utf8')).toBe('the earlier output');
  expect((await again()).exitCode).toBe(0);
  expect(leftovers()).toEqual([]);
  expect(await numbers(output, 30)).toEqual(count(0, 60));
});

const toFullDisk = 'n=$#; for a; do n=$((n-1)); shift; [ $n = 0 ] && a=/dev/full; set -- "$@" "$a"; done';
const halved = 'n=$#; for a; do n=$((n-1)); shift; [ $n = 0 ] && set -- "$@" -t 1; set -- "$@" "$a"; done';

test.concurrent.each([
  ['a killed picture encoder', 'libx264', 'kill -KILL $$', /ffmpeg was killed by SIGKILL/],
  ['a killed sound encoder', 'aac_coder', 'kill -KILL $$', /ffmpeg was killed by SIGKILL/],
  ['a killed sound decoder', 'aresample', 'kill -KILL $$', /ffmpeg was killed by SIGKILL/],
  ['a failing ffmpeg', 'libx264', 'echo It broke >&2; exit 1', /ffmpeg failed\.\n {2}It broke\n {2}Command: /],
  ['a full disk', joining, toFullDisk, /Cannot write .*video\.mp4: the disk is full/],
  ['a stalled ffmpeg', 'libx264', 'kill -STOP $$', /ffmpeg stalled and was stopped/],
  [
    'an output that is too short',
    joining,
    halved,
    /came out wrong, so it was not kept .*picture length: wanted 2\.000 s, found 1\.0.*sound length/,
  ],
])('%s is a clear failure that loses nothing', async (name, step, script, message) => {
  await replacing(name, step, script, name.includes('stalled') ? { SCREENCAST_STALL_SECONDS: '4' } : {}).expectClean(
    1,
    message,
  );
});

test('a folder that cannot be written is reported before any encoding', async () => {
  const tool = standIn('counting');
  // Permissions do not stop root, but /sys stops everyone.
  for (const output of [`${source}/video.mp4`, ...(process.platform === 'linux' ? ['/sys/video.mp4'] : [])]) {
    const { exitCode, stderr } = await screencast(['transcode', source, '-o', output], {
      env: { FFMPEG_PATH: tool.path },
    });
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(/Cannot write .*video\.mp4: .*(Choose|Write|write) /),
    ]);
  }
  expect(tool.calls(/libx264/)).toEqual([]);
});

test('an output that is a source is refused under any name, even by force', async () => {
  symlinkSync(source, at('soft.mp4'));
  linkSync(source, at('hard.mp4'));
  symlinkSync(at(), at('here'));
  const before = readFileSync(source);
  for (const output of [source, at('soft.mp4'), at('hard.mp4'), at('here/take.mp4'), `${at()}/x/../take.mp4`]) {
    expect((await failure(transcode(source, { output, force: true }))).message).toMatch(
      /a source is never overwritten/,
    );
  }
  expect(readFileSync(source)).toEqual(before);
});

test('our own output is replaced without force, but not one that another program rewrote', async () => {
  for (const name of ['ours.mp4', 'ours.flv', 'ours.mkv']) {
    await transcode(source, { output: at(name) });
    const theirs = await remux(`their-${name}`, at(name), ['-t', 1]);
    expect(await failure(transcode(source, { output: theirs }))).toMatchObject({ code: 'output-refused' });
    expect((await transcode(theirs, { output: at(name) })).outputs[0].status).toBe('written');
  }
});

test('a signal stops a library call, and progress only rises', async () => {
  const controller = new AbortController();
  const options = { output: at('library/video.mp4'), preset: 'classic-mp4' };
  const error = await failure(
    transcode(source, { ...options, signal: controller.signal, onProgress: () => controller.abort() }),
  );
  expect(error.code).toBe('interrupted');
  expect(readdirSync(at('library'))).toEqual([]);

  const seen = [];
  await transcode(source, { ...options, onProgress: ({ fraction }) => seen.push(fraction) });
  expect(seen).toEqual(seen.toSorted());
  expect(seen.slice(-2)).toEqual([expect.any(Number), 1]);
});
