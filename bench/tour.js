import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { describe, ffmpeg, figure, measure, megabytes, printTable, screencast } from './measure.js';
import { port, rounds, setup, url, viewport } from './tour-steps.js';

const [server, driver] = ['../examples/tour/app/server.js', 'tour-playwright.js'].map((file) =>
  fileURLToPath(new URL(file, import.meta.url)),
);
/** In CSS pixels. The pointer stays above this while sharpness is measured. */
const belowPointer = 90;

const locate = async (program) => (await execa('which', [program])).stdout;

/** The take in a cache that holds only one, and when each of its steps ends. */
function takeIn(cache) {
  const folder = path.join(cache, 'entries-v1');
  const { content, facts } = readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(path.join(folder, name), 'utf8')).value)
    .find((value) => value?.facts?.browser);
  return { file: path.join(folder, `${content}.media`), ends: facts.browser.steps.map(({ to }) => to) };
}

/** The worst luma SSIM of a video's frames at `times` against the screenshots in a folder. */
async function sharpness(video, times, screenshots, scale) {
  const luma = `format=rgb24,crop=iw:ih-${belowPointer * scale}:0:${belowPointer * scale},format=gray,settb=1,setpts=0`;
  const scores = [];
  for (const [index, time] of times.entries()) {
    const graph = `[0:v]fps=10,trim=start=${time},trim=end_frame=1,${luma}[a];[1:v]${luma}[b];[a][b]ssim`;
    const inputs = ['-i', video, '-i', path.join(screenshots, `${index}.png`)];
    const { stderr } = await execa(ffmpeg[0], [
      '-nostdin',
      ...inputs,
      '-filter_complex',
      graph,
      '-frames:v',
      '1',
      '-f',
      'null',
      '-',
    ]);
    scores.push(Number(/All:(\S+)/.exec(stderr)[1]));
  }
  return figure(Math.min(...scores), 4);
}

/** Playwright records only with an ffmpeg in its own folder of downloads, so ours is linked there. */
async function linkFfmpeg(folder) {
  const manifest = path.join(path.dirname(createRequire(import.meta.url).resolve('playwright-core')), 'browsers.json');
  const { revision } = JSON.parse(readFileSync(manifest, 'utf8')).browsers.find(({ name }) => name === 'ffmpeg');
  const own = path.join(folder, `ffmpeg-${revision}`);
  mkdirSync(own);
  symlinkSync(await locate(ffmpeg[0]), path.join(own, process.platform === 'darwin' ? 'ffmpeg-mac' : 'ffmpeg-linux'));
}

/** Runs tour-playwright.js on a fresh app. With `ends` it records, and otherwise it takes a screenshot after each round. */
async function playwright(folder, settings) {
  await linkFfmpeg(folder);
  const app = execa(process.execPath, [server, String(port)]);
  try {
    await Promise.race([once(app.stdout, 'data'), app]);
    const command = [
      process.execPath,
      driver,
      JSON.stringify({ ...settings, folder, executablePath: await locate('chromium') }),
    ];
    return await measure([command], { gauge: 'pss', env: { PLAYWRIGHT_BROWSERS_PATH: folder } });
  } finally {
    app.kill();
    await app.catch(() => undefined);
  }
}

/** A minute's tour of the example app, beside Playwright's own recording of it. `count` is how many rounds it has. */
export async function tour(_, { at, cold, skip, count = rounds.length }) {
  const steps = rounds.slice(0, count).flat();
  const rows = [];
  const addRow = async (name, { seconds, memory }, video, scores) => {
    const { duration } = await describe(video);
    rows.push([
      name,
      figure(duration),
      figure(seconds),
      megabytes(memory),
      ...scores,
      figure(statSync(video).size / 1e3, 0),
    ]);
  };
  for (const scale of [1, 2].filter((each) => !skip?.test(`scale ${each}`))) {
    const [folder, options] = [mkdtempSync(at('tour-')), cold()];
    const [project, video] = ['screencast.yaml', 'dist/tour.mp4'].map((name) => path.join(folder, name));
    const size = `${viewport.width}x${viewport.height}`;
    const clip = { browser: url, start: `node "${server}" ${port}`, size, scale, setup, steps };
    writeFileSync(project, JSON.stringify({ version: 1, clips: [clip], outputs: [{ file: 'tour.mp4' }] }));
    const built = await measure([[...screencast, 'build', project]], { ...options, gauge: 'pss' });

    const { file: take, ends } = takeIn(options.env.SCREENCAST_CACHE_DIR);
    const pauses = ends.filter((_, index) => steps[index].wait).map((end) => end - 0.3);
    await playwright(folder, { scale, count });
    const score = (file) => sharpness(file, pauses, folder, scale);
    await addRow(`screencast, scale ${scale}`, built, video, [await score(take), await score(video)]);

    if (scale > 1 || skip?.test('Playwright')) continue;
    const recorded = await playwright(mkdtempSync(at('recording-')), { scale, count, ends });
    // Its video starts while the page loads, which delays every step by as much.
    const { file, lead } = JSON.parse(recorded.stdout);
    const delayed = pauses.map((time) => time + lead);
    await addRow("Playwright's recordVideo", recorded, file, ['', await sharpness(file, delayed, folder, scale)]);
  }
  printTable(
    'A browser tour',
    ['', 'Video s', 'Wall s', 'Peak MB', 'SSIM of the take', 'SSIM of the video', 'kB'],
    rows,
  );
}
