import { expect, test } from 'vitest';
import { ChannelLevels } from '../../pipeline/analysis/audio/channel-levels.js';
import { chooseFold } from '../../pipeline/analysis/audio/choose-fold.js';
import { count, generate, h264 } from '../helpers/make.js';
import { trimmed } from '../helpers/project.js';
import { ffprobe, samples } from '../helpers/read.js';

const tone = (hertz, from = 0, to = 2) => `0.2*sin(2*PI*${hertz}*t)*between(t,${from},${to})`;
const noise = '0.004*(random(0)-0.5)';
const toneLevel = 20 * Math.log10(0.2 / Math.SQRT2);

/** A recording whose inputs hold these expressions, and otherwise faint noise. */
function recording(name, layout, channels, used, args = ['-c:a', 'pcm_s16le']) {
  const inputs = count(0, channels).map((channel) => used[channel] ?? noise);
  const sources = ['color=s=32x32:d=2:r=10', `aevalsrc='${inputs.join('|')}':c=${layout}:d=2:s=48000`];
  return generate(name, sources, [...h264, ...args]);
}

/** Each channel's level between two times, in whole decibels from that of a tone. */
async function levels(file, from = 0.2, to = 0.8) {
  const level = async (channel) => {
    const sound = (await samples(file, `c${channel}`)).subarray(from * 48000, to * 48000);
    return (
      Math.round(10 * Math.log10(sound.reduce((sum, value) => sum + value ** 2, 1e-9) / sound.length) - toneLevel) + 0
    );
  };
  return Promise.all(count(0, (await ffprobe(file)).audio.channels).map(level));
}

const mono = { preset: { extends: 'web-mp4', audio: { channels: 1 } } };

test.concurrent.each([
  ['stereo', 2, 1, {}, [0, 0], /only on the right/],
  ['4.0', 4, 0, {}, [0, 0], /only on channel 1 of 4/],
  ['5.1', 6, 3, {}, [0, 0], /only on channel 4 of 6/],
  ['7.1', 8, 7, mono, [0], /only on channel 8 of 8/],
])('a voice on one input labelled %s keeps its level in each ear', async (layout, all, used, options, wanted, note) => {
  const { file, notes } = await trimmed(
    await recording(`${layout}.mov`, layout, all, { [used]: tone(440, 0, 1) }),
    options,
  );
  expect(await levels(file)).toEqual(wanted);
  expect(notes).toMatch(note);
  expect(notes).not.toMatch(/mixed down/);
});

test.concurrent('two microphones are each heard in both ears', async () => {
  const { file } = await trimmed(await recording('two.mov', '4.0', 4, { 0: tone(440, 0, 1), 1: tone(700, 1, 2) }));
  expect([await levels(file), await levels(file, 1.2, 1.8)].flat()).toEqual([0, 0, 0, 0]);
});

test.concurrent('an MP4 that could be kept as it is gets its voice in both ears too', async () => {
  const args = ['-crf', 45, '-c:a', 'aac', '-b:a', '64k'];
  const { file } = await trimmed(await recording('small.mp4', 'stereo', 2, { 0: tone(440), 1: '0' }, args));
  expect(await levels(file)).toEqual([0, 0]);
});

test.concurrent('stereo keeps its sides, with no note, also if one side starts late', async () => {
  const { file, notes } = await trimmed(await recording('late.mov', 'stereo', 2, [tone(440), tone(9000, 1.5, 2)]));
  const [left, right] = await levels(file);
  expect([left, right < -30]).toEqual([0, true]);
  expect(notes).not.toMatch(/channel|sound/);
});

/** The fold of four seconds, whose channels are functions of time. */
function chosenFold(channels) {
  const measured = new ChannelLevels(channels.length);
  for (const window of count(0, 40)) {
    const at = (index) => window / 10 + Math.floor(index / channels.length) / 8000;
    measured.add(Float32Array.from({ length: 800 * channels.length }, (_, i) => channels[i % channels.length](at(i))));
  }
  return chooseFold(measured);
}
const voice =
  (hertz, gain = 0.2, from = 0, to = 4) =>
  (time) =>
    time >= from && time < to && Math.sin(7 * time) > -0.5 ? gain * Math.sin(2 * Math.PI * hertz * time) : 0;
const hum = (time) => 0.004 * Math.sin(2 * Math.PI * 50 * time);
const silence = () => 0;
const both = (a, b) => (time) => a(time) + b(time);

test.each([2, 3, 4, 6, 8])('a voice is found on any of %i inputs, beside hum and crosstalk', (all) => {
  for (const used of count(0, all)) {
    const inputs = count(0, all).map((at) => (at === used ? voice(300) : at % 2 ? hum : voice(300, 0.005)));
    expect(chosenFold(inputs)).toEqual({ kind: 'voices', channels: [used] });
  }
});

test.each([
  ['a faint voice', [silence, voice(300, 0.003), silence], { kind: 'voices', channels: [1] }],
  [
    'a quiet second speaker',
    [voice(300, 0.3, 0, 2), hum, voice(500, 0.01, 2, 4), hum],
    { kind: 'voices', channels: [0, 2] },
  ],
  ['two who speak at once', [hum, voice(300), hum, voice(500)], { kind: 'voices', channels: [1, 3] }],
  [
    'stereo labelled 5.1',
    [voice(300), both(voice(300), voice(500)), silence, silence, silence, silence],
    { kind: 'pair', channels: [0, 1] },
  ],
  ['stereo', [voice(300), voice(500)], undefined],
  ['faint surround sound', [voice(300, 0.004), voice(400, 0.004), voice(500, 0.003), silence, hum, hum], undefined],
  ['noise alone', [hum, hum, hum, hum], undefined],
  ['silence', [silence, silence], undefined],
])('the fold of %s', (_, inputs, fold) => expect(chosenFold(inputs)).toEqual(fold));
