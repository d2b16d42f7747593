import { readFile, writeFile } from 'node:fs/promises';
import type { MediaFacts } from '../probe/facts.js';
import { measureFrameTiming } from '../probe/rate.js';
import { syntheticFacts } from '../probe/synthetic.js';

// ffmpeg writes animated WebP, but cannot read it, and only guesses how long the last frame lasts.

/** Where each frame stores its milliseconds. */
function durationOffsets(bytes: Buffer): number[] {
  const offsets: number[] = [];
  for (let at = 12; at + 24 <= bytes.length; at += 8 + 2 * Math.ceil(bytes.readUInt32LE(at + 4) / 2)) {
    if (bytes.toString('latin1', at, at + 4) === 'ANMF') offsets.push(at + 20);
  }
  return offsets;
}

export async function setWebpLength(file: string, seconds: number): Promise<void> {
  const bytes = await readFile(file);
  const offsets = durationOffsets(bytes);
  const last = offsets.pop();
  if (last === undefined) return;
  const before = offsets.reduce((sum, offset) => sum + bytes.readUIntLE(offset, 3), 0);
  bytes.writeUIntLE(Math.min(0xffffff, Math.max(20, Math.round(seconds * 1000) - before)), last, 3);
  await writeFile(file, bytes);
}

/** An animation in which nothing moves is stored as a still image, which has no length. */
export async function probeWebp(file: string): Promise<MediaFacts> {
  const [bytes, { default: sharp }] = await Promise.all([readFile(file), import('sharp')]);
  const { width, height, delay = [0] } = await sharp(bytes).metadata();
  const times: number[] = [];
  let end = 0;
  for (const milliseconds of delay) {
    times.push(end / 1000);
    end += milliseconds;
  }
  const { rate, regular, constantRate } = measureFrameTiming(times, { num: 0, den: 1 });
  return syntheticFacts('webp', {
    codec: 'webp',
    width,
    height,
    rate,
    regular,
    constantRate,
    times,
    end: end / 1000,
    bytes: bytes.length,
  });
}
