import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { splice } from '../../../pipeline/index.js';
import { at } from '../../helpers/files.js';
import { generate, h264 } from '../../helpers/make.js';
import { trimmed } from '../../helpers/project.js';
import { ffprobe, peak, samples } from '../../helpers/read.js';

/** Harmonics that come in syllables, with a gap after each. */
const voice = (level = 0.3) =>
  `${level}*(sin(2*PI*210*t)+0.6*sin(2*PI*630*t)+0.3*sin(2*PI*2310*t))*pow(max(0,sin(2*PI*1.5*t)),2)/2`;
const chord = (root) => `0.15*(sin(2*PI*${root}*t)+sin(2*PI*${1.5 * root}*t))+0.05*(random(0)-0.5)`;
const hiss = (seed) => `0.0002*(random(${seed})-0.5)`;
const pcm = ['-c:a', 'pcm_s16le'];

function recording(name, channels, args = pcm, rate = 48000) {
  const sources = ['color=s=32x32:d=4:r=5', `aevalsrc='${channels.join('|')}':d=4:s=${rate}`];
  return generate(name, sources, [...h264, '-qp', 0, ...args]);
}

async function format(file) {
  const { channels, sample_rate, bit_rate } = (await ffprobe(file)).audio;
  return { channels, rate: Number(sample_rate), kbits: bit_rate / 1000 };
}

/** How far the difference between two files' sound is under the first one's, in dB. */
async function clarity(source, file, from = 0.1, to = 3.9) {
  const [a, b] = (await Promise.all([samples(source), samples(file)])).map((all) =>
    all.subarray(from * 48000, to * 48000),
  );
  const energy = (of) => a.reduce((sum, value, index) => sum + of(value, index) ** 2, 0);
  return 10 * Math.log10(energy((value) => value) / energy((value, index) => value - b[index]));
}

const audioPackets = async (file) =>
  (await ffprobe(file, '-select_streams', 'a', '-show_packets', '-show_data_hash', 'md5')).packets.map(
    (packet) => packet.data_hash,
  );

test.concurrent('a voice that is the same on both sides becomes one channel at the same level', async () => {
  const source = await recording('twice.mov', [`${voice()}+${hiss(0)}`, `${voice()}+${hiss(1)}*sin(9999*t)`]);
  const { file, notes } = await trimmed(source);
  const { kbits, ...rest } = await format(file);
  expect(rest).toEqual({ channels: 1, rate: 32000 });
  expect(notes).not.toMatch(/sound|channel/);
  expect(kbits).toBeLessThan(54);
  expect(await clarity(source, file)).toBeGreaterThan(20);

  const stated = await trimmed(source, { preset: { extends: 'web-mp4', audio: { bitrate: '96k' } } });
  expect(await format(stated.file)).toMatchObject({ channels: 2, rate: 48000 });
  expect((await format((await trimmed(source, { loudness: -16 })).file)).channels).toBe(2);
});

test.concurrent('music keeps its stereo and its bits, also after a voice, and so does one late sound on one side', async () => {
  const music = await recording('music.mov', [chord(220), chord(330)]);
  await splice([await recording('voice.mov', [voice()]), music], { output: at('both.mp4') });
  const late = await recording('late.mov', [voice(), `${voice()}+0.1*sin(9000*t)*gt(t,3.6)`]);
  expect(await format(at('both.mp4'))).toMatchObject({ channels: 2, rate: 48000 });
  expect((await format((await trimmed(late)).file)).channels).toBe(2);
  expect((await format((await trimmed(music)).file)).kbits).toBeGreaterThan(120);
});

test.concurrent('a nearly silent track gets few bits, and one faint word in it survives', async () => {
  const silent = await trimmed(await recording('hiss.mov', [hiss(0), `${hiss(1)}*sin(9999*t)`]));
  expect((await format(silent.file)).kbits).toBeLessThan(12);

  const word = `${voice(0.004)}*between(t,2,2.4)`;
  const source = await recording('word.mov', [`${word}+${hiss(0)}`, `${word}+${hiss(1)}*sin(9999*t)`]);
  const { file } = await trimmed(source);
  expect((await format(file)).kbits).toBeLessThan(25);
  expect(await clarity(source, file, 2.05, 2.3)).toBeGreaterThan(12);
  expect((await format((await trimmed(source, { volume: 20 })).file)).rate).toBe(32000);
});

test.concurrent.each([
  ['mp4', []],
  ['mkv', ['-output_ts_offset', 7]],
])('a lean AAC track in %s is copied in sync, and gets no more bits when it is cut', async (type, args) => {
  const source = await recording(`lean.${type}`, [chord(220), chord(330)], ['-c:a', 'aac', '-b:a', '54k', ...args]);
  const { file } = await trimmed(source);
  const [own, copied] = await Promise.all([audioPackets(source), audioPackets(file)]);
  expect(own.join()).toContain(copied.join());
  expect(copied.length).toBeGreaterThan(185);
  if (type === 'mp4') expect(await clarity(source, file)).toBeGreaterThan(40);

  const cut = await trimmed(source, { cut: '1-2' });
  expect((await format(cut.file)).kbits).toBeLessThan(60);
  expect(peak(await samples(cut.file), 2, 2.9)).toBeGreaterThan(0.2);
});

test.concurrent('a low sample rate is kept, with bits to match', async () => {
  const { file } = await trimmed(await recording('low.mov', [chord(220)], pcm, 22050));
  const { kbits, ...rest } = await format(file);
  expect(rest).toEqual({ channels: 1, rate: 22050 });
  expect(kbits).toBeLessThan(50);
});

test.concurrent('a lean picture is copied beside sound that is worth encoding', async () => {
  const sources = ['testsrc2=s=160x96:r=15:d=4', `aevalsrc='${voice()}+0.002*random(0)':d=4:s=48000`];
  const source = await generate('fat.mp4', sources, [...h264, '-crf', 40, '-ac', 2, '-b:a', '256k']);
  const { file, notes } = await trimmed(source);
  expect(notes).toMatch(/its picture is copied/);
  expect(statSync(file).size).toBeLessThan(0.7 * statSync(source).size);
  expect(await clarity(source, file)).toBeGreaterThan(15);
});
