import { statSync } from 'node:fs';
import path from 'node:path';
import { describe, ffmpeg, figure, measure, megabytes, printTable, screencast } from './measure.js';
import { psnr } from './psnr.js';

/** web-mp4, cold and with sound, beside what people would use instead. */
export async function compare(source, { at, cold, skip }) {
  const { video } = await describe(source);
  // H.264 needs even sides, and ffmpeg's defaults do not see to that.
  const even = video.width % 2 || video.height % 2 ? ['-vf', 'crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0'] : [];
  const contenders = {
    'ffmpeg defaults': (out) => [...ffmpeg, '-i', source, ...even, out],
    'screencast web-mp4': (out) => [...screencast, 'transcode', source, '--force', '-o', out],
    'ffmpeg -preset veryfast': (out) => [...ffmpeg, '-i', source, ...even, '-preset', 'veryfast', out],
    'HandBrake Fast 1080p30': (out) => [
      'HandBrakeCLI',
      '-i',
      source,
      '-o',
      out,
      '--preset',
      'Fast 1080p30',
      '--crop',
      '0:0:0:0',
    ],
    'Decoding alone': () => [...ffmpeg, '-i', source, '-an', '-f', 'null', '-'],
  };
  const rows = [];
  let baseline;
  for (const [name, command] of Object.entries(contenders).filter(([each]) => !skip?.test(each))) {
    const out = at(`${rows.length}.mp4`);
    const { seconds, memory } = await measure([command(out)], cold());
    const writes = command(out).includes(out);
    const bytes = writes ? statSync(out).size : Number.NaN;
    const { mean, worst } = writes ? await psnr(source, out, video) : {};
    baseline ??= { seconds, bytes };
    const ratios = [`${figure(baseline.seconds / seconds)}x`, figure(bytes / baseline.bytes, 2)];
    rows.push([
      name,
      figure(seconds),
      ratios[0],
      megabytes(memory),
      megabytes(bytes, 2),
      ratios[1],
      figure(mean),
      figure(worst),
    ]);
  }
  printTable(
    path.basename(source),
    ['', 'Seconds', 'Speed', 'Peak MB', 'File MB', 'Size', 'Mean PSNR', 'Worst PSNR'],
    rows,
  );
}
