import { expect, test } from 'vitest';
import { generate, h264 } from '../helpers/make.js';
import { trimmed } from '../helpers/project.js';
import { samples } from '../helpers/read.js';

const voice = '0.2*sin(2*PI*(300+80*sin(5*t))*t)*gt(sin(7*t),-0.5)';
const music = '0.2*sin(2*PI*1250*t)';

/** A recording with a track for each expression. "|" parts a track's channels. */
function recording(name, tracks, args = ['-c:a', 'aac']) {
  const sources = ['color=s=32x32:d=3:r=10', ...tracks.map((track) => `aevalsrc='${track}':d=3:s=48000`)];
  return generate(`${name}.mkv`, sources, [...sources.flatMap((_, index) => ['-map', index]), ...h264, ...args]);
}

async function decibels(file, from = 0.2, to = 2.8) {
  const sound = (await samples(file)).subarray(from * 48000, to * 48000);
  return 10 * Math.log10(sound.reduce((sum, value) => sum + value ** 2, 0) / sound.length);
}

async function expectLevelOf(expression, file, name) {
  const wanted = await decibels(await recording(`${name} alone`, [expression]));
  expect(Math.abs((await decibels(file)) - wanted)).toBeLessThan(1);
}

test.concurrent.each([
  ['copies in mono and stereo', [voice, `${voice}|${voice}`, voice], voice, /counted once/],
  ['a quieter copy', [`0.5*${voice}`, voice], voice, /track 1, so that sound is counted once/],
  ['an inverted copy', [voice, `-${voice}`], voice, /counted once/],
  ['a delayed copy', [voice, voice.replaceAll(/\bt\b/g, '(t-0.021)')], voice, /counted once/],
  ["a recorder's mix beside its parts", [`${voice}+${music}`, voice, music], `${voice}+${music}`, /tracks 2, 3/],
  ['separate tracks', [voice, music, '0'], `${voice}+${music}`, /3 sound tracks, which are mixed/],
])('%s come out at their own level', async (name, tracks, wanted, note) => {
  const { file, notes } = await trimmed(await recording(name, tracks));
  await expectLevelOf(wanted, file, name);
  expect(notes).toMatch(note);
});

test.concurrent('a word that only one of two near copies has is heard', async () => {
  const pause = `${music}*not(between(t,0.9,1.8))`;
  const { file } = await trimmed(await recording('word', [pause, `0.9*${pause}+0.3*${voice}*between(t,1.2,1.5)`]));
  expect(await decibels(file, 1.2, 1.5)).toBeGreaterThan(-40);
  expect((await decibels(file, 2, 2.8)) - 20 * Math.log10(0.2 / Math.SQRT2)).toBeLessThan(3.5);
});

test.concurrent.each([
  ['opposed channels', `${voice}|-${voice}`, /one is inverted/],
  ['a voice on the right only', `0|${voice}`, /only on the right/],
])('in mono, %s keep their level', async (name, track, note) => {
  const { file, notes } = await trimmed(await recording(name, [track]), {
    preset: { extends: 'web-mp4', audio: { channels: 1 } },
  });
  await expectLevelOf(voice, file, name);
  expect(notes).toMatch(note);
});
