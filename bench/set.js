import { statSync } from 'node:fs';
import path from 'node:path';
import { describe, ffmpeg, figure, looped, measure, printTable, screencast, videoBytes } from './measure.js';
import { psnr, psnrByFrame } from './psnr.js';

/** The encoders are tuned on these. Every other recording is only reported on. */
const tuning =
  /^(capture-720x540|desktop-1080p30|mac-quicktime|obs-2020|speech-with|terminal|dark-editor|smooth-scrolling|video-in-window)/;

export const halves = { all: () => true, tune: (name) => tuning.test(name), report: (name) => !tuning.test(name) };

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Our presets against ffmpeg's defaults on one recording, cold and with sound. */
async function ratios(source, presets, { at, cold }) {
  const { video } = await describe(source);
  // H.264 needs even sides, and ffmpeg's defaults do not see to that.
  const even = video.width % 2 || video.height % 2 ? ['-vf', 'crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0'] : [];
  const out = at('out.mp4');
  const run = async (command, quality) => ({
    seconds: (await measure([command], cold())).seconds,
    bytes: statSync(out).size,
    videoBytes: await videoBytes(out),
    psnr: (await quality()).mean,
  });
  const defaults = [...ffmpeg, '-i', source, ...even, '-fps_mode', 'vfr'];
  // ffmpeg moves and drops the frames of an uneven source. That would lower its PSNR and so ease the rule for us,
  // so it is held against a lossless run of the same command.
  const lossless = at('lossless.mp4');
  await measure([[...defaults, '-an', '-qp', 0, '-preset', 'ultrafast', lossless]]);
  const theirs = await run([...defaults, out], () => psnrByFrame(lossless, out));
  const results = [];
  for (const preset of presets) {
    const command = [...screencast, 'transcode', source, '--preset', preset, '--force', '-o', out];
    const ours = await run(command, () => psnr(source, out, video));
    // The rule: at most 1 dB below ffmpeg, or 49 dB where ffmpeg is over 50.
    const margin = ours.psnr - Math.min(theirs.psnr - 1, 49);
    results.push({
      speed: theirs.seconds / ours.seconds,
      size: ours.bytes / theirs.bytes,
      videoSize: ours.videoBytes / theirs.videoBytes,
      ofSource: ours.bytes / statSync(source).size,
      margin,
      psnrs: [ours.psnr, theirs.psnr],
    });
  }
  return results;
}

function printSet(title, rows) {
  const column = (key) => rows.map((row) => row[key]);
  const bySize = (summary) =>
    Object.fromEntries(['size', 'videoSize', 'ofSource'].map((key) => [key, summary(column(key))]));
  const cells = (name, { speed, size, videoSize, ofSource, margin, psnrs = [] }) => [
    name,
    `${figure(speed, 2)}x`,
    ...[size, videoSize, ofSource].map((ratio) => figure(ratio, 2)),
    psnrs.map((each) => figure(each)).join(', '),
    figure(margin),
  ];
  printTable(
    title,
    ['', 'Speed', 'File bytes', 'Video bytes', 'Of the source', 'Luma PSNR, ours and theirs', 'dB over the rule'],
    [
      ...rows.map((row) => cells(row.name, row)),
      cells('Geometric mean', { speed: geometricMean(column('speed')), ...bySize(geometricMean) }),
      cells('Worst', {
        speed: Math.min(...column('speed')),
        ...bySize((values) => Math.max(...values)),
        margin: Math.min(...column('margin')),
      }),
    ],
  );
}

async function measureSet(title, recordings, prepare, bench) {
  const rows = [];
  for (const file of recordings)
    rows.push([path.basename(file), await ratios(await prepare(file), bench.presets, bench)]);
  for (const [index, preset] of bench.presets.entries())
    printSet(
      `${preset}, ${title}`,
      rows.map(([name, results]) => ({ name, ...results[index] })),
    );
}

export const clips = (recordings, bench) => measureSet('as they are', recordings, (file) => file, bench);

export function minutes(recordings, bench) {
  const repeated = async (file) => looped(file, 60, bench.at(`minute.${(await describe(file)).container}`));
  return measureSet('repeated to a minute', recordings, repeated, bench);
}
