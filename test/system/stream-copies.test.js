// Real recordings, as people cut, loop, join and remux them without encoding, held against what ffmpeg makes of them.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { probe } from '../../pipeline/index.js';
import { root } from '../helpers/files.js';
import { count, ffmpeg, remux } from '../helpers/make.js';
import { trimmed } from '../helpers/project.js';
import { decode, ffprobe, samples, showing } from '../helpers/read.js';
import { copyCut, copyJoin, copyLoop } from '../helpers/stream-copy.js';

const folder = path.join(root, '../shared/recordings');
const recordings = existsSync(folder) ? readdirSync(folder).filter((name) => !name.endsWith('.md')) : [];
if (recordings.length === 0 && process.env.CI) throw new Error(`${folder} is missing, and CI is set.`);

/**
 * Faults show at the ends and the joins, so copies are short unless WHOLE_RECORDINGS is set. A recording of up to `whole`
 * seconds is still joined as it is, with the end that its recorder wrote.
 */
const lengths = process.env.WHOLE_RECORDINGS ? { whole: 1e6, head: 1e6, cut: 1e6 } : { whole: 15, head: 4, cut: 2.2 };
/** A picture without its rim, where scaling may have padded it, and soft enough for any scaler to agree. */
const small = 'scale=96:64:flags=area,gblur=sigma=1,crop=88:56';

const cutAt = (name, file, seconds, share) =>
  copyCut(name, file, share * seconds, Math.min(0.3 * seconds, lengths.cut));

const copies = {
  cut: ({ name, file, seconds }) => cutAt(name, file, seconds, 0.13),
  looped: ({ name, head }) => copyLoop(name, head),
  'joined to itself': ({ name, file, head, seconds }) =>
    copyJoin(name, seconds < lengths.whole ? [file, file] : [head, head]),
  'cut twice and joined': async ({ name, file, seconds }) =>
    copyJoin(name, [await cutAt(`one-${name}`, file, seconds, 0.13), await cutAt(`two-${name}`, file, seconds, 0.61)]),
  'remuxed to MKV': ({ name, head }) => remux(`${name}.mkv`, head),
  'remuxed to TS': ({ name, head }) => remux(`${name}.ts`, head),
  'remuxed to fragmented MP4': ({ name, head }) =>
    remux(`${name}.mp4`, head, ['-movflags', 'frag_keyframe+empty_moov']),
};
/** The containers other than its own that each codec can be copied into. */
const fits = { h264: /MKV|TS|MP4/, vp8: /MKV/, vp9: /MKV|MP4/, qtrle: /^$/ };

/** ffmpeg's own conversion, with its default timing, made small and lossless. */
async function reference(source) {
  const file = `${source}.reference.mkv`;
  const video = ['-vf', small, '-enc_time_base:v', '1:1000', '-c:v', 'ffv1'];
  // The sound is placed by its timestamps, as a player does.
  const audio = ['-af', 'aresample=async=1:min_hard_comp=0.005:first_pts=0', '-ac', 1, '-c:a', 'pcm_s16le'];
  await ffmpeg(['-i', source, ...video, ...audio, file]);
  return file;
}

const difference = (a, b) => a.pixels.reduce((sum, value, at) => sum + Number(Math.abs(value - b.pixels[at]) > 12), 0);

/** The times at which our frame is like none that ffmpeg shows within `reach` seconds. */
function unlikeTimes(ours, theirs, length, reach) {
  return count(0.1, length - 0.1, 0.1).filter((time) => {
    const near = [showing(theirs, time - reach), ...theirs.filter((frame) => Math.abs(frame.time - time) <= reach)];
    const frame = showing(ours, time);
    return near.every((each) => difference(frame, each) > 12);
  });
}

/** How late our sound is, in seconds, for each two seconds of it that vary enough to tell. */
function soundLags(ours, theirs) {
  const envelope = (sound) =>
    count(0, sound.length - 48, 48).map((from) =>
      sound.subarray(from, from + 48).reduce((sum, value) => sum + Math.abs(value), 0),
    );
  const [a, b] = [envelope(ours), envelope(theirs)];
  const window = Math.min(2000, b.length - 400);
  return count(150, b.length - window - 150, window).flatMap((from) => {
    const part = b.slice(from, from + window);
    if (Math.max(...part) < 0.5) return [];
    const errors = count(-150, 151).map((lag) =>
      part.reduce((sum, value, at) => sum + Math.abs(value - (a[from + at + lag] ?? 0)), 0),
    );
    return [(errors.indexOf(Math.min(...errors)) - 150) / 1000];
  });
}

describe.each(recordings)('%s', async (recording) => {
  const file = path.join(folder, recording);
  const { container, duration, video, audio } = await probe(file);
  const seconds = Math.min(duration, lengths.whole);
  const kinds = Object.keys(copies).filter((kind) => !kind.startsWith('remuxed') || fits[video.codec].test(kind));

  test('raises no alarm as it is', async () => {
    const { notes } = await trimmed(file, { to: 0.5 });
    expect(notes).not.toMatch(/takes|clock|damaged|cut short|left out|skipped|length|listen/);
  });

  test.concurrent.each(kinds)('%s', { timeout: 600_000 }, async (kind) => {
    const name = `${recording}-${kind.replaceAll(' ', '-')}.${container}`;
    const head = duration > lengths.head ? await remux(`head-${name}`, file, ['-t', lengths.head]) : file;
    const source = await copies[kind]({ name, file, head, seconds });
    const [theirs, { file: ours, notes }] = [
      await reference(source),
      await trimmed(source, { width: 640, effort: 'fast' }),
    ];
    expect(notes).not.toMatch(/takes|clock|damaged|cut short/);

    const [made, wanted, stated] = await Promise.all(
      [ours, theirs, source].map(async (each) => (await ffprobe(each)).duration),
    );
    const frame = 1 / video.fps;
    // Some versions of ffmpeg drop the time for which a last frame is held, which the container states.
    expect(
      Math.min(Math.abs(made - wanted), Math.abs(made - stated)),
      `${made} ${wanted} ${stated}`,
    ).toBeLessThanOrEqual(0.07 + frame);
    const theirFrames = await decode(theirs);
    expect(unlikeTimes(await decode(ours, small), theirFrames, made, 0.055 + frame)).toEqual([]);
    if (audio.length === 0) return;
    // We start at the first frame, where ffmpeg also plays the audio encoder's delay before it.
    const [{ time: start }] = theirFrames;
    const lags = soundLags(await samples(ours), await samples(theirs));
    expect(
      lags.filter((lag) => Math.min(Math.abs(lag), Math.abs(lag + start)) > 0.02),
      `${start}`,
    ).toEqual([]);
  });
});
