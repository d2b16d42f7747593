import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ffmpeg, ffprobe, figure, measure, megabytes, printTable, screencast } from './measure.js';

const scorer = ['python3', fileURLToPath(new URL('speech.py', import.meta.url))];
const beside = (file, extension) => file.replace(/\.\w+$/, extension);
const wordsIn = (file) => JSON.parse(readFileSync(file, 'utf8')).words;
const percent = (part, whole) => `${figure((100 * part) / whole)}%`;
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const output = async (command, options) => (await measure([command], options)).stdout;

const secondsOf = async (file) =>
  Number(await output([ffprobe, '-v', 'error', '-show_entries', 'format=duration', '-of', 'csv=p=0', file]));

async function transcribe(file, { at, cold }) {
  const run = await measure([[...screencast, 'transcribe', file, '-o', at('words.json'), '--force']], cold());
  return { ...run, words: wordsIn(at('words.json')) };
}

/** Each gives a run whose `stdout` is the transcript. */
const contenders = {
  async screencast(file, bench) {
    const run = await transcribe(file, bench);
    return { ...run, stdout: run.words.map(({ text }) => text).join(' ') };
  },
  'whisper.cpp': (file) =>
    measure([
      ['whisper-cli', '-m', process.env.WHISPER_CPP_MODEL, '-t', availableParallelism(), '-l', 'auto', '-np', file],
    ]),
  transformers: (file) => measure([[...scorer, 'transcribe', file]]),
};

async function wordErrors(files, bench) {
  const rows = [];
  const seconds = sum(await Promise.all(files.map(secondsOf)), Number);
  for (const [name, contender] of Object.entries(contenders).filter(([each]) => !bench.skip?.test(each))) {
    const runs = [];
    for (const file of files) {
      const run = await contender(file, bench);
      writeFileSync(bench.at('heard.txt'), run.stdout.replace(/^\[[\d:. >-]+\]/gm, ''));
      runs.push({
        ...run,
        ...JSON.parse(await output([...scorer, 'score', beside(file, '.txt'), bench.at('heard.txt')])),
      });
    }
    rows.push([
      name,
      ...runs.map(({ errors, words }) => percent(errors, words)),
      percent(
        sum(runs, ({ errors }) => errors),
        sum(runs, ({ words }) => words),
      ),
      figure(sum(runs, (run) => run.seconds) / seconds, 3),
      megabytes(Math.max(...runs.map(({ memory }) => memory))),
    ]);
  }
  const names = files.map((file) => path.parse(file).name);
  printTable(
    `Word errors in ${figure(seconds / 60)} minutes`,
    ['', ...names, 'All', 'Time over length', 'Peak MB'],
    rows,
  );
}

/** How far each true word starts from the nearest that is spelt alike. One with none within 2 s was misheard, and is left out. */
function startErrors(truth, heard) {
  const bare = ({ text }) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  return truth
    .map((word) =>
      Math.min(...heard.filter((each) => bare(each) === bare(word)).map(({ from }) => Math.abs(from - word.from))),
    )
    .filter((error) => error < 2);
}

/** An hour that starts and ends with the timed files. The others repeat between them. */
async function hour(timed, others, bench) {
  const lengths = new Map();
  for (const file of [...timed, ...others]) lengths.set(file, await secondsOf(file));
  const length = (files) => sum(files, (file) => lengths.get(file));
  const parts = [...timed];
  for (let at = 0; length([...parts, ...timed]) < 3600; at += 1) parts.push(others[at % others.length]);
  parts.push(...timed);
  const [inputs, file] = [parts.flatMap((part) => ['-i', part]), bench.at('hour.m4a')];
  await measure([[...ffmpeg, ...inputs, '-filter_complex', `concat=n=${parts.length}:v=0:a=1,aresample=48000`, file]]);
  const { words, seconds, memory } = await transcribe(file, bench);
  const cells = (index) => {
    const start = length(parts.slice(0, index));
    const truth = wordsIn(beside(parts[index], '.json')).map((word) => ({ ...word, from: start + word.from }));
    const errors = startErrors(truth, words);
    return [
      `${errors.length} of ${truth.length}`,
      percent(errors.filter((error) => error <= 0.15).length, errors.length),
    ];
  };
  printTable(
    `Word starts in ${figure(length(parts) / 60)} minutes, which took ${figure(seconds / length(parts), 3)} of their length and ${megabytes(memory)} MB`,
    ['', 'Heard at the start', 'Within 0.15 s', 'Heard at the end', 'Within 0.15 s'],
    timed.map((each, index) => [path.basename(each), ...cells(index), ...cells(parts.length - timed.length + index)]),
  );
}

async function noise(files, bench) {
  const rows = [];
  for (const file of files) {
    const { words } = await transcribe(file, bench);
    rows.push([
      path.basename(file),
      figure(await secondsOf(file), 0),
      words.map(({ text }) => text).join(' ') || 'none',
    ]);
  }
  printTable('Words in sound without speech', ['', 'Seconds', 'Words'], rows);
}

/** Takes WAV files. One with a .json of words beside it has known timing, one with only a .txt has a transcript, and any other no speech. */
export async function speech(files, bench) {
  const kindOf = (file) => ['.json', '.txt'].find((extension) => existsSync(beside(file, extension)));
  const sounds = files.filter((file) => file.endsWith('.wav'));
  const [timed, spoken, silent] = ['.json', '.txt', undefined].map((kind) =>
    sounds.filter((file) => kindOf(file) === kind),
  );
  if (spoken.length > 0) await wordErrors(spoken, bench);
  if (silent.length > 0) await noise(silent, bench);
  if (timed.length > 0) await hour(timed, spoken.length > 0 ? spoken : timed, bench);
}
