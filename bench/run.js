import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { batch, rerun } from './batch.js';
import { captures } from './captures.js';
import { casts } from './casts.js';
import { compare } from './compare.js';
import { drawing } from './drawing.js';
import { classic, length, oneKeyframe, original, rebuild, startup, tighten } from './editing.js';
import { editor } from './editor.js';
import { ffmpeg, measure } from './measure.js';
import { record } from './record.js';
import { scan, scanLength, secrets } from './secrets.js';
import { clips, halves, minutes } from './set.js';
import { speech } from './speech.js';
import { terminal } from './terminal.js';
import { tour } from './tour.js';
import { weight } from './weight.js';

/** These take every recording. */
const setSuites = { clips, minutes, scan, speech };
/** These take only the first. */
const singleSuites = {
  compare,
  rebuild,
  drawing,
  casts,
  'one-keyframe': oneKeyframe,
  original,
  classic,
  length,
  startup,
  weight,
  batch,
  rerun,
  tighten,
  record,
  editor,
  secrets,
  'scan-length': scanLength,
};
/** These make their own inputs. */
const ownSuites = { terminal, tour };
const suites = { ...setSuites, ...singleSuites, ...ownSuites };

const text = (fallback) => ({ type: 'string', ...(fallback && { default: fallback }) });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { suite: text('clips,minutes'), half: text('all'), preset: text('web-mp4'), skip: text() },
});
const chosen = values.suite === 'all' ? Object.keys(suites) : values.suite.split(',');
const needsRecordings = chosen.some((name) => !(name in ownSuites));
const given =
  positionals.length > 0 || !needsRecordings
    ? positionals.map((file) => path.resolve(process.env.INIT_CWD ?? '.', file))
    : [path.resolve('../shared/recordings')];
if (!given.every(existsSync) || !chosen.every((name) => name in suites) || !(values.half in halves)) {
  const flags = `[--suite all|${Object.keys(suites).join(',')}] [--half tune|report] [--preset A,B] [--skip CONTENDER]`;
  console.error(`Usage: npm run bench -- [RECORDING|FOLDER]... ${flags}`);
  process.exit(2);
}

const inFolder = (folder) =>
  readdirSync(folder)
    .filter((name) => !name.endsWith('.md'))
    .map((name) => path.join(folder, name));
const recordings = [
  ...given.flatMap((file) => (statSync(file).isDirectory() ? inFolder(file) : file)),
  ...(positionals.length === 0 && needsRecordings
    ? await captures(path.join(tmpdir(), 'screencast-bench-captures'))
    : []),
].filter((file) => halves[values.half](path.basename(file)));

const [version] = (await measure([[ffmpeg[0], '-version']])).stdout.split(' Copyright');
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}, ${version}`);
for (const name of chosen) {
  const folder = mkdtempSync(path.join(tmpdir(), 'screencast-bench-'));
  const at = (file) => path.join(folder, file);
  const cold = () => ({ env: { SCREENCAST_CACHE_DIR: mkdtempSync(at('cache-')) } });
  const bench = {
    at,
    cold,
    half: values.half,
    presets: values.preset.split(','),
    skip: values.skip && new RegExp(values.skip, 'i'),
  };
  await suites[name](name in setSuites ? recordings : recordings[0], bench).finally(() =>
    rmSync(folder, { recursive: true }),
  );
}
