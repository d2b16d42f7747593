// Synthetic captures of kinds that the real recordings lack. Pages are drawn once, moved by ffmpeg, and saved as a recorder would.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import escapeHtml from 'escape-html';
import sharp from 'sharp';
import { ffmpeg, measure } from './measure.js';

const read = (file) => readFileSync(new URL(`../${file}`, import.meta.url), 'utf8').split('\n');
const colours = ['#c678dd', '#abb2bf', '#98c379', '#61afef', '#e06c75', '#e5c07b'];

/** A tall page of coloured code on a dark gradient, or of dark prose on white. */
async function drawPage(file, dark, width, height, scale) {
  const lines = read(dark ? 'bench/captures.js' : 'examples/record-takes.sh');
  const text = Array.from({ length: Math.floor(height / scale / 21) }, (_, row) => {
    const words = (lines[row % lines.length] ?? '').split(/(?<= )/);
    const spans = words.map(
      (word) => `<tspan fill="${dark ? colours[word.length % 6] : '#1b1f24'}">${escapeHtml(word)}</tspan>`,
    );
    return `<text x="40" y="${21 * (row + 1)}" xml:space="preserve">${spans.join('')}</text>`;
  });
  const [from, to] = dark ? ['#14161c', '#2b303c'] : ['#ffffff', '#f3f5f8'];
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width / scale} ${height / scale}" font-size="14" font-family="${dark ? 'monospace' : 'sans-serif'}">
    <linearGradient id="g" x2="1" y2="0.3"><stop stop-color="${from}"/><stop offset="1" stop-color="${to}"/></linearGradient>
    <rect width="100%" height="100%" fill="url(#g)"/>${text.join('')}</svg>`;
  await sharp(Buffer.from(svg)).png().toFile(file);
}

const byLines = '21*floor(max(0,t-4)*3)';
const smoothly = '600*(floor(t/3)+(1-cos(PI*min(1,mod(t,3)/1.5)))/2)';
const typing =
  "[page];color=c=#20242e:s=900x21:r=30[cover];[page][cover]overlay=x='40+8*floor(9*t)':y=215:shortest=1:enable='lt(t,4)'";
const inset = (source, place) => `[page];${source}[inset];[page][inset]overlay=${place}:shortest=1`;

const kinds = {
  'dark-editor': { dark: true, scroll: byLines, more: typing },
  'smooth-scrolling': { scroll: smoothly },
  'scrolling-60fps': { dark: true, scroll: smoothly, fps: 60, size: [1280, 720] },
  retina: { scroll: `2*${byLines}`, size: [2880, 1800], scale: 2 },
  'video-in-window': { scroll: '0', more: inset('mandelbrot=s=640x360:r=30:maxiter=200', '1100:200') },
  'webcam-inset': {
    dark: true,
    scroll: byLines,
    more: inset('testsrc2=s=480x360:r=30,boxblur=6,rotate=sin(t)/9,crop=320:240,noise=alls=9:allf=t', '1560:800'),
  },
};

/** Makes the captures that `folder` lacks, and gives all their paths. */
export async function captures(folder) {
  mkdirSync(folder, { recursive: true });
  const files = [];
  for (const [name, { dark, scroll, more = '', fps = 30, size = [1920, 1080], scale = 1 }] of Object.entries(kinds)) {
    const [file, page] = ['mp4', 'png'].map((extension) => path.join(folder, `${name}.${extension}`));
    files.push(file);
    if (existsSync(file)) continue;
    await drawPage(page, dark, size[0], size[1] + 2400, scale);
    const still = `scale=out_color_matrix=bt709,format=yuv444p,loop=-1:1,setpts=N/${fps}/TB`;
    const graph = `${still},crop=${size.join(':')}:0:'${scroll}',format=yuv420p${more}`;
    const recorder = ['-t', 10, '-preset', 'veryfast', '-crf', 18, '-g', 2 * fps, '-colorspace', 'bt709'];
    await measure([[...ffmpeg, '-framerate', fps, '-i', page, '-filter_complex', graph, ...recorder, file]]);
  }
  return files;
}
