import { execa } from 'execa';
import { expect } from 'vitest';
import { toolEnvironment } from '../../media/ffmpeg/process.js';
import { bits, count, ffmpeg, passthrough, tools } from './make.js';

// These read outputs with ffmpeg alone, so that a fault in the product's own probing cannot hide.

export async function ffprobe(file, ...args) {
  const sections = args.length > 0 ? args : ['-show_format', '-show_streams'];
  const { stdout } = await execa(tools.ffprobe.path, ['-v', 'error', ...sections, '-of', 'json', `file:${file}`], {
    env: toolEnvironment,
  });
  const found = JSON.parse(stdout);
  const [video, audio] = ['video', 'audio'].map((type) => found.streams?.find((stream) => stream.codec_type === type));
  return { ...found, video, audio, duration: Number(found.format?.duration) };
}

/** Every decoded frame, with its time. */
export async function decode(file, filters = 'null', format = 'gray') {
  const graph = ['-vf', `${filters},format=${format},showinfo`, ...passthrough];
  const { stdout, stderr } = await ffmpeg([
    '-v',
    'info',
    '-copyts',
    '-i',
    `file:${file}`,
    ...graph,
    '-an',
    '-f',
    'rawvideo',
    '-',
  ]);
  const lines = [
    ...Buffer.from(stderr)
      .toString()
      .matchAll(/ pts_time:(\S+).* s:(\d+)x(\d+) i:\w iskey:(\d)/g),
  ];
  const size = stdout.length / lines.length;
  return lines.map(([, time, width, height, key], index) => ({
    ...{ time: Number(time), width: Number(width), height: Number(height), key: key === '1' },
    pixels: Buffer.from(stdout.buffer, stdout.byteOffset + index * size, size),
  }));
}

/** The frame that a player shows at a time. */
export const showing = (frames, time) => frames.findLast((frame) => frame.time <= time + 0.002) ?? frames[0];

/** The number on each frame. `width` is that of the numbered picture, which sits in the middle. */
export async function numberedFrames(file, width = 'iw') {
  const frames = await decode(file, `crop=${width}:8,scale=${bits * 4}:2:flags=neighbor`);
  return frames.map(({ time, key, pixels }) => ({
    time,
    key,
    number: count(0, bits).reduce((sum, bit) => sum + (pixels[bit * 4 + 2] > 128 ? 1 << bit : 0), 0),
  }));
}

/** The number that shows at each tick of `fps`, from the first frame to the last. */
export async function numbers(file, fps, width) {
  const frames = await numberedFrames(file, width);
  const [{ time: start }] = frames;
  return count(0, Math.round((frames.at(-1).time - start) * fps) + 1).map(
    (tick) => showing(frames, start + tick / fps).number,
  );
}

/** The sound at 48 kHz, placed by its timestamps. */
export async function samples(file, channel = 'c0') {
  const filters = `aresample=48000:async=1:first_pts=0,pan=mono|c0=${channel}`;
  const { stdout } = await ffmpeg(['-copyts', '-i', `file:${file}`, '-vn', '-af', filters, '-f', 'f32le', '-']);
  return new Float32Array(new Uint8Array(stdout).buffer);
}

export const peak = (sound, from = 0, to = 1e5) =>
  sound
    .subarray(Math.round(from * 48000), Math.round(to * 48000))
    .reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export async function beepTimes(file, threshold = 0.15) {
  const times = [];
  let last = -1e9;
  for (const [index, value] of (await samples(file)).entries()) {
    if (Math.abs(value) < threshold) continue;
    if (index - last > 1200) times.push(index / 48000);
    last = index;
  }
  return times;
}

export async function expectBeeps(file, wanted, tolerance = 0.02) {
  const found = await beepTimes(file);
  expect(found.map((time, index) => (Math.abs(time - wanted[index]) <= tolerance ? wanted[index] : time))).toEqual(
    wanted,
  );
}

/** The colour on screen at points (x, y, x, y, …) of the first frame, by the file's own tags. */
export async function colourAt(file, ...points) {
  const { video } = await ffprobe(file);
  const matrix = video.color_space === 'bt709' ? 'bt709' : 'bt601';
  const [{ pixels, width }] = await decode(
    file,
    `trim=end_frame=1,scale=in_color_matrix=${matrix}:flags=accurate_rnd+full_chroma_int`,
    'rgb24',
  );
  const offsets = count(0, points.length, 2).map((index) => 3 * (points[index + 1] * width + points[index]));
  return offsets.flatMap((offset) => [...pixels.subarray(offset, offset + 3)]);
}

/** The cues of a file's subtitle track, as ffmpeg reads them. */
export async function captionTrack(file) {
  const { stdout } = await ffmpeg(['-copyts', '-i', file, '-map', '0:s:0', '-c:s', 'text', '-f', 'srt', '-']);
  const cues = Buffer.from(stdout)
    .toString()
    .matchAll(/00:00:([\d,]+) --> 00:00:([\d,]+)\r?\n(.+)/g);
  return [...cues].map(([, from, to, text]) => [
    ...[from, to].map((time) => Number(Number(time.replace(',', '.')).toFixed(1))),
    text,
  ]);
}
