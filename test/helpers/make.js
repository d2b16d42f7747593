import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import { toolEnvironment } from '../../media/ffmpeg/process.js';
import { findToolchain } from '../../media/ffmpeg/toolchain.js';
import { at, write } from './files.js';

export const tools = await findToolchain();
export const passthrough = tools.dialect.keepTimestamps;
export const bits = 12;
export const h264 = ['-c:v', 'libx264', '-preset', 'veryfast', '-pix_fmt', 'yuv420p'];

export function ffmpeg(args, options) {
  return execa(tools.ffmpeg.path, ['-v', 'error', '-y', ...args.flat().map(String)], {
    encoding: 'buffer',
    env: toolEnvironment,
    maxBuffer: 2e9,
    ...options,
  });
}

/** Makes a file from lavfi sources. */
export async function generate(name, sources, args = h264) {
  await ffmpeg([...[sources].flat().flatMap((source) => ['-f', 'lavfi', '-i', source]), ...args, `file:${at(name)}`]);
  return at(name);
}

export async function remux(name, input, args = []) {
  await ffmpeg(['-i', input, '-c', 'copy', ...args, `file:${at(name)}`]);
  return at(name);
}

/** Mono sound at 48 kHz with a 40 ms tone starting at each time. */
export function beepTrack(name, seconds, beeps, level = 0.6) {
  const samples = new Float32Array(Math.round(seconds * 48000));
  for (const time of beeps) {
    for (let i = 0; i < 1920; i += 1) samples[Math.round(time * 48000) + i] = level * Math.sin((i * 2 * Math.PI) / 48);
  }
  return ['-f', 'f32le', '-ar', 48000, '-ac', 1, '-i', write(name, Buffer.from(samples.buffer))];
}

/** Makes a video from grey frames that `paint(pixels, index)` fills in. */
export async function painted(name, { frames, fps = 30, width, height, sound = [], args = h264 }, paint) {
  const all = Buffer.alloc(width * height * frames);
  for (let index = 0; index < frames; index += 1)
    paint(all.subarray(index * width * height, (index + 1) * width * height), index);
  const input = ['-f', 'rawvideo', '-pix_fmt', 'gray', '-s', `${width}x${height}`, '-r', fps, '-i', 'pipe:0'];
  await ffmpeg([...input, ...sound, ...args, `file:${at(name)}`], { input: all });
  return at(name);
}

/** Makes a video whose frames show their own number, in binary, as columns of black and white. */
export function numbered(name, { frames = 60, first = 0, width = 96, height = 64, beeps, soundSeconds, ...rest } = {}) {
  const [top, bottom = 1] = String(rest.fps ?? 30).split('/');
  const sound = beeps ? beepTrack(`${name}.raw`, soundSeconds ?? (frames * bottom) / top, beeps) : [];
  return painted(name, { frames, width, height, sound, ...rest }, (pixels, index) => {
    for (let x = 0; x < width; x += 1) pixels[x] = ((first + index) >> Math.floor((x * bits) / width)) & 1 ? 255 : 0;
    for (let y = 1; y < height; y += 1) pixels.copy(pixels, y * width, 0, width);
  });
}

export const count = (from, to, step = 1) =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => from + i * step);

/** Files appended to each other, byte for byte. */
export const appended = (name, files) => write(name, Buffer.concat(files.map((file) => readFileSync(file))));

/** An MP4 with another display matrix, given as the four numbers that turn and mirror. */
export function withMatrix(name, file, [a, b, c, d]) {
  const bytes = readFileSync(file);
  for (const [index, value] of [a, b, 0, c, d].entries())
    bytes.writeInt32BE(65536 * value, bytes.indexOf('tkhd') + 44 + 4 * index);
  return write(name, bytes);
}
