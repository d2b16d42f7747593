import { writeFileSync } from 'node:fs';
import { ffmpeg, figure, looped, measure, megabytes, printTable, screencast } from './measure.js';

const percent = (part, whole) => `${figure((100 * part.seconds) / whole.seconds)}%`;

async function rebuildTake(title, take, { at, cold }) {
  const cache = cold();
  const build = (cut, options = cache, folder = 'dist') => {
    writeFileSync(
      at('screencast.json'),
      JSON.stringify({ clips: [{ file: take, cut }], outputs: [{ file: 'take.mp4' }] }),
    );
    return measure([[...screencast, 'build', at('screencast.json'), '-o', at(folder)]], options);
  };
  const cuts = ['0:31-0:35', '3:01-3:05', '5:31-5:35'];
  const runs = { Cold: await build([]), Unchanged: await build([]) };
  for (const [index, cut] of cuts.entries()) runs[`A new cut at ${cut}`] = await build(cuts.slice(0, index + 1));
  await build(cuts, cold(), 'cold');
  const sum = async (folder) =>
    (await measure([[...ffmpeg, '-i', at(`${folder}/take.mp4`), '-an', '-c', 'copy', '-f', 'framemd5', '-']])).stdout;
  printTable(
    title,
    ['', 'Seconds', 'Of cold', 'Peak MB'],
    Object.entries(runs).map(([name, run]) => [
      name,
      figure(run.seconds),
      percent(run, runs.Cold),
      megabytes(run.memory),
    ]),
  );
  console.log(
    `\nThe rebuild's frames ${(await sum('dist')) === (await sum('cold')) ? 'are' : 'ARE NOT'} those of a cold build.`,
  );
}

export async function rebuild(source, bench) {
  await rebuildTake('Rebuilding a six-minute take', await looped(source, 360, bench.at('take.mp4')), bench);
}

export async function oneKeyframe(source, bench) {
  const take = bench.at('take.mp4');
  const encode = ['-preset', 'superfast', '-x264-params', 'keyint=infinite:scenecut=0', '-c:a', 'copy'];
  await measure([[...ffmpeg, '-stream_loop', '-1', '-i', source, '-t', 360, ...encode, take]]);
  await rebuildTake('Rebuilding a six-minute take with one keyframe', take, bench);
}

export async function original(source, { at, cold }) {
  const take = await looped(source, 360, at('take.mp4'));
  const ours = await measure(
    [[...screencast, 'trim', take, '--from', 4.5, '--to', 355.5, '--preset', 'original', '-o', at('original.mp4')]],
    cold(),
  );
  const theirs = await measure([[...ffmpeg, '-ss', 4.5, '-to', 355.5, '-i', take, at('encoded.mp4')]]);
  printTable(
    'Trimming a six-minute take',
    ['', 'Seconds', 'Speed'],
    [
      ['ffmpeg defaults', figure(theirs.seconds), '1.0x'],
      ['screencast original', figure(ours.seconds), `${figure(theirs.seconds / ours.seconds)}x`],
    ],
  );
}

export async function classic(source, { at, cold }) {
  const capture = at('capture.mov');
  await measure([[...screencast, 'transcode', source, '--preset', 'classic-capture', '-o', capture]], cold());
  const take = await looped(capture, 600, at('ten-minutes.mov'));
  const outputs = [
    { preset: 'classic-intermediate', file: 'a.mov' },
    { preset: 'classic-flv', file: 'a.flv', source: 'a.mov' },
  ];
  writeFileSync(at('classic.json'), JSON.stringify({ clips: [take], outputs }));
  const ours = await measure([[...screencast, 'build', at('classic.json')]], cold());
  const sound = ['-ar', 22050, '-ac', 1];
  const flv = [...ffmpeg, '-i', at('b.mov'), '-c:v', 'flv', '-b:v', '400k', '-passlogfile', at('pass')];
  const byHand = await measure([
    [
      ...ffmpeg,
      '-i',
      take,
      '-c:v',
      'libx264',
      '-crf',
      14,
      '-pix_fmt',
      'yuv420p',
      '-c:a',
      'pcm_s16le',
      ...sound,
      at('b.mov'),
    ],
    [...flv, '-pass', 1, '-an', '-f', 'null', '-'],
    [...flv, '-pass', 2, '-c:a', 'libmp3lame', '-b:a', '64k', ...sound, at('b.flv')],
  ]);
  printTable(
    'The classic recipe on ten minutes',
    ['', 'Seconds', 'Speed'],
    [
      ['ffmpeg by hand', figure(byHand.seconds), '1.0x'],
      ['screencast build', figure(ours.seconds), `${figure(byHand.seconds / ours.seconds)}x`],
    ],
  );
}

export async function length(source, { at, cold }) {
  const rows = [];
  for (const minutes of [1, 6, 60]) {
    const take = await looped(source, minutes * 60, at('length.mp4'));
    const { seconds, memory } = await measure([[...screencast, 'transcode', take, '-o', at('length-out.mp4')]], cold());
    rows.push([minutes, figure(seconds), megabytes(memory)]);
  }
  printTable('Cost by length', ['Minutes', 'Seconds', 'Peak MB'], rows);
}

export async function startup() {
  const twenty = (command) => measure(Array(20).fill(command));
  const [bare, help] = [await twenty([process.execPath, '-e', 0]), await twenty([...screencast, '--help'])];
  printTable(
    'Start-up, mean of 20',
    ['', 'Milliseconds', 'Ratio'],
    [
      ['node -e 0', figure(bare.seconds * 50, 0), '1.0x'],
      ['screencast --help', figure(help.seconds * 50, 0), `${figure(help.seconds / bare.seconds)}x`],
    ],
  );
}

export async function tighten(source, { at, cold }) {
  const cache = cold();
  const analyse = () => measure([[...screencast, 'tighten', source, '--dry-run', '-o', at('tight.mp4')]], cache);
  const decoding = await measure([[...ffmpeg, '-i', source, '-f', 'null', '-']]);
  const runs = { 'Decoding alone': decoding, Analysis: await analyse(), 'Analysis, cached': await analyse() };
  const rows = Object.entries(runs).map(([name, { seconds }]) => [
    name,
    figure(seconds),
    `${figure(seconds / decoding.seconds, 2)}x`,
  ]);
  printTable("Tighten's analysis", ['', 'Seconds', 'Cost'], rows);
}
