import path from 'node:path';
// Random recordings, cuts and presets. PROPERTY_RUNS and PROPERTY_SEED choose how many and which.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at } from '../helpers/files.js';
import { appended, beepTrack, count, ffmpeg, h264, numbered, passthrough, withMatrix } from '../helpers/make.js';
import { trimmed } from '../helpers/project.js';
import { expectBeeps, numberedFrames, showing } from '../helpers/read.js';

const runs = Number(process.env.PROPERTY_RUNS ?? 6);
const [fps, partFrames] = [10, 20];

const part = fc.record({
  sampleRate: fc.constantFrom(48000, 44100, 32000),
  channels: fc.constantFrom(1, 2),
  large: fc.boolean(),
});
const cases = fc.record({
  container: fc.constantFrom('mp4', 'mkv', 'ts'),
  // A second part changes the format. It continues the clock, or is appended with a clock of its own.
  parts: fc.array(part, { minLength: 1, maxLength: 2 }),
  restart: fc.boolean(),
  lateFrames: fc.constantFrom(0, 0, 4, 70),
  gap: fc.boolean(),
  turned: fc.boolean(),
  variable: fc.boolean(),
  reordered: fc.boolean(),
  preset: fc.constantFrom('web-mp4', 'editor-mp4', 'original', 'web-webm'),
  marks: fc.array(fc.nat(1000), { minLength: 4, maxLength: 4 }),
});

/** With a variable rate, these frames are not stored, so the one before them is held. */
const isHeld = (frame) => frame % partFrames >= 11 && frame % partFrames < 15;

let made = 0;
async function makePart(
  { variable, reordered, gap, turned },
  { sampleRate, channels, large },
  index,
  late,
  extension,
  offset,
) {
  made += 1;
  const id = made;
  const filters = [variable ? "select='not(between(n,11,14))'" : 'null', turned ? 'transpose=cclock' : 'null'];
  const args = ['-vf', filters.join(), ...passthrough, ...h264, '-g', 7, '-bf', reordered ? 2 : 0];
  const size = large ? { width: 192, height: 128 } : {};
  const video = await numbered(`${id}.mp4`, { frames: partFrames, fps, first: index * partFrames, args, ...size });
  const sound = beepTrack(
    `${id}.raw`,
    2 + late,
    [0.315, 1.615].map((time) => time + late),
  );
  const audio = [
    '-c:a',
    'aac',
    '-ar',
    sampleRate,
    '-ac',
    channels,
    ...(gap ? ['-af', `aselect='not(between(t,${late + 0.6},${late + 1.2}))'`] : []),
  ];
  // A gap inside one PES packet would have no timestamp.
  if (gap && extension === 'ts') audio.push('-pes_payload_size', 0);
  const file = at(`${id}-part.${extension}`);
  await ffmpeg([
    '-itsoffset',
    late,
    '-i',
    video,
    ...sound,
    '-c:v',
    'copy',
    ...audio,
    '-output_ts_offset',
    offset,
    file,
  ]);
  return file;
}

async function makeSource(traits) {
  const { container, parts, restart, lateFrames, turned } = traits;
  const late = lateFrames / fps;
  const joinedAsStream = parts.length > 1 && !restart;
  const files = await Promise.all(
    parts.map((each, index) =>
      makePart(
        traits,
        each,
        index,
        index ? 0 : late,
        joinedAsStream ? 'ts' : container,
        joinedAsStream ? 10 + index * (2 + late) : Number(container === 'mkv'),
      ),
    ),
  );
  if (turned) for (const file of files) withMatrix(path.basename(file), file, [0, 1, -1, 0]);
  return appended(`${made}-source.${joinedAsStream ? 'ts' : container}`, files);
}

test('late starts, gaps, format changes, rotation and variable rates survive any cut in any preset', {
  timeout: 20_000 * runs,
}, async () => {
  const property = fc.asyncProperty(cases, async (drawn) => {
    const { parts, lateFrames, variable, preset, marks, restart } = drawn;
    // Only an MP4 stores a rotation.
    const turned = drawn.turned && drawn.container === 'mp4' && (parts.length === 1 || restart);
    const source = await makeSource({ ...drawn, turned });
    const total = lateFrames + parts.length * partFrames;
    const [from, cutFrom, cutTo, to] = marks
      .map((mark) => Math.floor((mark / 1000) * (total - 2)))
      .sort((a, b) => a - b)
      .map((frame, index) => frame + Math.min(1, index) + Number(index === 3));
    const cut = cutTo > cutFrom ? [{ from: cutFrom / fps, to: cutTo / fps }] : [];
    const { file } = await trimmed(
      source,
      { preset, from: from / fps, to: to / fps, cut },
      preset === 'web-webm' ? 'webm' : 'mp4',
    );

    const kept = [...count(from, cutFrom), ...count(cutTo, to)];
    const stored = (frame) => (variable && isHeld(frame) ? stored(frame - 1) : frame);
    const frames = await numberedFrames(file);
    const shown = kept.map((_, index) => showing(frames, frames[0].time + (index + 0.5) / fps).number);
    expect(shown).toEqual(kept.map((frame) => stored(Math.max(0, frame - lateFrames))));
    const beeps = kept.flatMap((frame, index) =>
      frame >= lateFrames && [3, 16].includes((frame - lateFrames) % partFrames) ? [(index + 0.15) / fps] : [],
    );
    // Sync is promised to 20 ms. A source in Matroska or MPEG-TS may itself play its encoder's delay.
    const delay = source.endsWith('.mp4') ? 0 : 1024 / Math.min(...parts.map(({ sampleRate }) => sampleRate));
    await expectBeeps(file, beeps, 0.021 + delay);
  });
  await fc.assert(property, {
    numRuns: runs,
    seed: Number(process.env.PROPERTY_SEED ?? 13),
    unbiased: true,
    endOnFailure: true,
  });
});
