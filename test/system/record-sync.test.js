// Set RECORD_SECONDS=60 for takes of a minute. Each test prints what it measured.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { at, write } from '../helpers/files.js';
import { count } from '../helpers/make.js';
import { decode, samples } from '../helpers/read.js';
import { startStudio } from '../helpers/recording.js';
import { standIn } from '../helpers/stand-in.js';

const seconds = Number(process.env.RECORD_SECONDS ?? 12);
let studio;
beforeAll(async () => {
  studio = await startStudio('1280x720');
});
afterAll(() => studio?.stop());

const stereo = (length, sample) =>
  Buffer.from(Float32Array.from({ length: 2 * length }, (_, i) => sample(i >> 1)[i & 1]).buffer);
const play = (args, stdin) =>
  studio.desktop.start('pacat', ['--raw', '--format=float32le', '--channels=2', '--rate=48000', ...args], stdin);

/** The times of the samples that pass a test, with those close together counted once. */
function eventTimes(sound, passes) {
  const times = [];
  let last = -1e9;
  for (let index = 2; index < sound.length; index += 1) {
    if (!passes(index)) continue;
    if (index - last > 14_400) times.push(index / 48000);
    last = index;
  }
  return times;
}

/** Records a steady tone on the left, and ends with flashes that each have a beep on the right. */
async function take(name, ffmpeg, disturb) {
  const tone = play([
    write(
      'tone.raw',
      stereo((seconds + 20) * 48000, (i) => [0.5 * Math.sin(i / 20), 0]),
    ),
  ]);
  const beeper = play(['--latency-msec=10'], 'pipe');
  const beep = stereo(9600, (i) => [0, i < 4800 ? 0.5 * Math.sin(i / 7) : 0]);
  const flash = studio.whiteWindow(100, 100, 100, 100);
  const preset = write('pcm.yaml', 'container: mov\nvideo: { codec: h264 }\naudio: { codec: pcm_s16le }');
  const { child, started } = await studio.recording(['-o', name, '--preset', preset, '--json'], {
    FFMPEG_PATH: ffmpeg.path,
  });
  await disturb?.();
  await sleep(started + (seconds - 4) * 1000 - Date.now());
  for (const _ of count(0, 5)) {
    flash.show();
    beeper.stdin.write(beep);
    await sleep(300).then(flash.hide);
    await sleep(507);
  }
  child.stdin.write('q');
  const { droppedFrames, notes } = JSON.parse((await child).stdout);
  for (const speaker of [tone, beeper]) speaker.kill();

  const frames = await decode(at(name), 'crop=2:2:150:150');
  const flashes = frames.filter(({ pixels }, index) => pixels[0] > 128 && frames[index - 1].pixels[0] < 128);
  const [left, right] = [await samples(at(name), 'c0'), await samples(at(name), 'c1')];
  const beeps = eventTimes(right, (index) => Math.abs(right[index]) > 0.15);
  expect([beeps.length, flashes.length]).toEqual([5, 5]);
  // A flash happened, on average, half a frame before the frame that first shows it.
  const offset = beeps.reduce((sum, time, index) => sum + time - (flashes[index].time - 1 / 60), 0) / 5;
  // The tone's own second difference is under 0.002.
  const breaks = eventTimes(left, (i) => Math.abs(left[i] - 2 * left[i - 1] + left[i - 2]) > 0.008).filter(
    (time) => time > 0.3 && time < frames.at(-1).time - 0.3,
  );
  console.log(name, { frames: frames.length, droppedFrames, breaks, offset });
  return { dropped: droppedFrames / frames.length, droppedFrames, breaks, offset, notes: notes.join('\n') };
}

test('a take with a microphone drops under 1% of its frames, and ends in sync', async () => {
  const { dropped, breaks, offset } = await take('steady.mov', standIn('steady'));
  expect(dropped).toBeLessThan(0.01);
  expect(breaks).toEqual([]);
  expect(Math.abs(offset)).toBeLessThan(0.04);
});

test('three stalls of 150 ms break no sound, and leave it in sync', async () => {
  const ffmpeg = standIn('stalled');
  const { droppedFrames, breaks, offset, notes } = await take('stalled.mov', ffmpeg, async () => {
    const signal = (name) => ffmpeg.running(/x11grab|pulse/).map((pid) => process.kill(pid, name));
    for (const _ of count(0, 3)) {
      await sleep(1500);
      signal('SIGSTOP');
      await sleep(150);
      signal('SIGCONT');
    }
  });
  expect([droppedFrames > 0, breaks]).toEqual([true, []]);
  expect(notes).not.toMatch('microphone lost');
  expect(Math.abs(offset)).toBeLessThan(0.04);
});

test('sound that the device really loses becomes silence with a note, and the rest stays in sync', async () => {
  const lose = `for word; do shift; case "$word" in '[0:a]astats'*) word="[0:a]aselect='not(between(n,150,159))',\${word#?????}";; esac; set -- "$@" "$word"; done`;
  const { breaks, offset, notes } = await take('lossy.mov', standIn('lossy', lose));
  expect([breaks.length, notes]).toEqual([1, expect.stringMatching(/microphone lost 0\.[12]\d s/)]);
  expect(Math.abs(offset)).toBeLessThan(0.04);
});
