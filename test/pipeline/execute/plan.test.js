import { beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { batch, build, clearCache, transcode, trim } from '../../../pipeline/index.js';
import { at, screencast, write } from '../../helpers/files.js';
import { generate, h264, numbered } from '../../helpers/make.js';
import { standIn } from '../../helpers/stand-in.js';

let tool;
let source;
beforeAll(async () => {
  source = await numbered('take.mp4', { beeps: [0.2, 0.7, 1.2], args: [...h264, '-qp', 0, '-c:a', 'alac'] });
  tool = standIn('ffmpeg');
  vi.stubEnv('FFMPEG_PATH', tool.path);
});
beforeEach(clearCache);

/** A command without what only a real run has: logging flags, and the folder and temporary name of what it writes. */
const essence = (line) =>
  line
    .replace(/^\d+ -hide_banner .*?-y (-progress pipe:1 )?/, '')
    .replace(/file:\S*\/([0-9a-f]{32}\.mp4)/, 'file:$1')
    .replace(/file:\S+$/, 'OUTPUT');
const lines = (commands) => commands.map((args) => essence(args.join(' ')));

/** The steps of a dry run, and the commands that a real run then starts. */
async function plannedAndRun(command) {
  const dry = await command({ dryRun: true });
  const steps = (dry.outputs ?? dry.items).flatMap((output) => output.steps ?? []);
  tool.reset();
  await command({});
  // A batch has no cache, so it measures its source's channels again before it plans.
  const ran = tool
    .calls(/ -i /)
    .map(essence)
    .filter((line) => !/-map 0:\d+ -f f32le pipe:1$/.test(line));
  return {
    dry,
    steps,
    kinds: steps.map(({ kind }) => kind),
    planned: lines(steps.flatMap(({ commands }) => commands)),
    ran,
  };
}

const project = (name, data) => (options) =>
  build(write(`${name}.json`, JSON.stringify({ clips: ['take.mp4'], ...data })), { output: at(name), ...options });

test.each([
  ['a plain transcode', (options) => transcode(source, { output: at('plain.mp4'), ...options }), ['encode-file']],
  ['a project', project('plain', {}), ['encode-video', 'encode-audio', 'mux']],
  [
    'a cut',
    (options) => trim(source, { cut: '0.5-1', output: at('cut.mp4'), ...options }),
    ['encode-video', 'edit-audio', 'mux'],
  ],
  [
    'HLS',
    (options) => transcode(source, { output: at('hls/a.m3u8'), ...options }),
    ['encode-video', 'encode-audio', 'mux', 'segment'],
  ],
  ['a GIF', (options) => transcode(source, { output: at('a.gif'), ...options }), ['encode-passes', 'finish-animation']],
  [
    'two MP4s',
    project('two', { outputs: [{ file: 'a.mp4' }, { file: 'b.mp4', preset: 'editor-mp4' }] }),
    ['encode-video', 'encode-audio', 'mux', 'encode-audio', 'mux'],
  ],
  ['a batch', (options) => batch([source], { output: at('batch'), ...options }), ['encode-file']],
])('for %s, the commands that run are exactly the steps', async (_, command, wanted) => {
  const { kinds, planned, ran } = await plannedAndRun(command);
  expect(ran.sort()).toEqual(planned.sort());
  expect(kinds).toEqual(wanted);
});

test("loudness for two outputs runs its steps' commands, and repeats them only to correct the level", async () => {
  const outputs = [{ file: 'a.mp4' }, { file: 'a.webm' }];
  const { kinds, planned, ran } = await plannedAndRun(project('loud', { audio: { loudness: -20 }, outputs }));
  const distinct = (all) => [...new Set(all.map((line) => line.replace(/alimiter=limit=[\d.]+/, 'alimiter')))].sort();
  expect(distinct(ran)).toEqual(distinct(planned));
  expect(ran.length).toBeGreaterThanOrEqual(planned.length);
  expect(kinds.filter((kind) => kind === 'normalize-audio')).toHaveLength(2);
});

test('a size cap runs only its listed trials, and once it is known, the plan is that of the one that fits', async () => {
  const busy = await generate('busy.mp4', ['testsrc2=size=320x180:rate=30:duration=2', 'sine=duration=2']);
  const capped = (name) => (options) => transcode(busy, { maxSize: '25kB', output: at(name), ...options });
  const { steps, kinds, planned, ran } = await plannedAndRun(capped('capped.mp4'));
  const trials = lines(steps[0].trials.flatMap(({ commands }) => commands));
  expect([kinds, steps[0].trials.at(-1).description]).toEqual([['fit-size'], expect.stringMatching(/^3\.75 fps/)]);
  expect(ran.slice(0, planned.length).sort()).toEqual(planned.sort());
  expect([ran.length > planned.length, ran.filter((line) => !trials.includes(line))]).toEqual([true, []]);

  const known = await plannedAndRun(capped('again.mp4'));
  expect([known.ran, known.dry.outputs[0].fps < 30]).toEqual([known.planned, true]);
});

test('an output that is up to date, and parts that are cached, are shown as such and not run', async () => {
  const convert = (name) => (options) => transcode(source, { output: at(name), ...options });
  await convert('first.mkv')({});
  const current = await plannedAndRun(convert('first.mkv'));
  expect([current.dry.outputs[0].status, current.kinds, current.ran]).toEqual(['unchanged', ['keep'], []]);
  expect((await screencast(['transcode', source, '-o', 'first.mkv', '--dry-run'])).stdout).toMatch(/^Up to date/);

  const { stdout } = await screencast(['transcode', source, '-o', 'second.mkv', '--dry-run']);
  expect(stdout).toMatch(/1\. encode-video, cached.*2\. encode-audio, cached.*3\. mux: second\.mkv \(after 1, 2\)/s);
  const { planned, ran } = await plannedAndRun(convert('second.mkv'));
  expect([ran, ran.length]).toEqual([planned, 1]);
});

test('an output made from another is a forecast until that one exists, and exact after', async () => {
  const outputs = [
    { file: 'a.mov', preset: 'original' },
    { file: 'a.webm', source: 'a.mov' },
  ];
  const command = project('derived', { outputs });
  expect((await command({ dryRun: true })).outputs[1].steps).toMatchObject([
    { kind: 'derive', inputs: [at('derived/a.mov')] },
  ]);
  await project('derived', { outputs: outputs.slice(0, 1) })({});
  const { planned, ran } = await plannedAndRun(command);
  expect([ran.sort(), ran.length]).toEqual([planned.sort(), 3]);
});
