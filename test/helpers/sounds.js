import { write } from './files.js';
import { count, ffmpeg, h264, painted } from './make.js';

// Sound at 48 kHz, as functions of time.

export const tone = (hertz, level) => (time) => level * Math.sin(2 * Math.PI * hertz * time);
export const during = (ranges, sound) => (time) =>
  ranges.some(([from, to]) => time >= from && time < to) ? sound(time) : 0;
export const sum =
  (...sounds) =>
  (time) =>
    sounds.reduce((total, sound) => total + sound(time), 0);

export function noise(level, seed = 1) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return level * (2 * (state / 2147483647) - 1);
  };
}

/** Syllables of a low voice, four a second. */
export const voice = (level) => (time) =>
  Math.abs(Math.sin(4 * Math.PI * time)) * [1, 2, 3].reduce((total, n) => total + tone(130 * n, level / n)(time), 0);

/** Eight keys a second, each a snap and a ring that dies away. */
export function typing(level) {
  const snap = noise(level, 7);
  return (time) => {
    const since = time % 0.125;
    return snap() * Math.exp(-since / 0.004) + tone(320, level / 2)(since) * Math.exp(-since / 0.025);
  };
}

const sampled = (seconds, sound) =>
  Float32Array.from({ length: Math.round(48000 * seconds) }, (_, index) => sound(index / 48000));

/** Input arguments that give ffmpeg this sound. */
const soundInput = (name, seconds, sound) => [
  ...['-f', 'f32le', '-ar', 48000, '-ac', 1],
  ...['-i', write(`${name}.raw`, Buffer.from(sampled(seconds, sound).buffer))],
];

export async function soundFile(name, seconds, sound) {
  const file = write(name, '');
  await ffmpeg([...soundInput(name, seconds, sound), `file:${file}`]);
  return file;
}

/** A grey recording, with this sound if any is given. */
export function recorded(name, seconds, sound, { fps = 10, frames = fps * seconds, width = 32, height = 32 } = {}) {
  const [input, args] = [sound && soundInput(name, seconds, sound), [...h264, '-c:a', 'pcm_s16le']];
  return painted(name, { frames, fps, width, height, sound: input, args }, (pixels) => pixels.fill(100));
}

/** An output whose samples are exact. */
export const pcm = { file: 'out.mov', preset: 'editor-mov' };

/** The amplitude in dB of one frequency in a range of seconds. */
export function toneLevel(samples, hertz, from, to) {
  const indexes = count(Math.round(from * 48000), Math.round(to * 48000));
  const hann = (place) => 1 - Math.cos((2 * Math.PI * place) / indexes.length);
  const part = (wave) =>
    indexes.reduce(
      (total, at, place) => total + hann(place) * samples[at] * wave((2 * Math.PI * hertz * at) / 48000),
      0,
    );
  return 20 * Math.log10((2 * Math.hypot(part(Math.sin), part(Math.cos))) / indexes.length + 1e-9);
}

/** The largest jump from one sample to the next, which is where a click shows. */
export const steepest = (samples) =>
  samples.reduce((most, value, at) => Math.max(most, Math.abs(value - (samples[at - 1] ?? 0))), 0);
