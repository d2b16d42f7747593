import type { AudioPart, Ramp } from '../../plan/plan.js';

const bytesPerValue = 4;
const fadeSeconds = 0.004;

function fade(block: Buffer, offset: number, part: AudioPart, channels: number, sampleRate: number): void {
  const length = Math.min(Math.round(fadeSeconds * sampleRate), part.samples >> 1);
  const count = block.length / bytesPerValue / channels;
  const scale = (sample: number, step: number): void => {
    if (sample < offset || sample >= offset + count) return;
    const gain = (1 - Math.cos((Math.PI * (step + 0.5)) / length)) / 2;
    for (let channel = 0; channel < channels; channel += 1) {
      const at = ((sample - offset) * channels + channel) * bytesPerValue;
      block.writeFloatLE(block.readFloatLE(at) * gain, at);
    }
  };
  for (let step = 0; step < length; step += 1) {
    if (part.fadeIn) scale(step, step);
    if (part.fadeOut) scale(part.samples - 1 - step, step);
  }
}

/** Cuts parts out of a stream of 32-bit samples. Each has exactly its length, with silence where the stream has ended. */
export async function* cutSamples(
  stream: AsyncIterable<Buffer> | undefined,
  parts: readonly AudioPart[],
  { channels, sampleRate }: { channels: number; sampleRate: number },
): AsyncGenerator<Buffer> {
  const width = bytesPerValue * channels;
  const blocks = stream?.[Symbol.asyncIterator]();
  let pending: Buffer = Buffer.alloc(0);
  let position = 0;
  const take = async (most: number): Promise<Buffer> => {
    while (pending.length < width) {
      const block: Buffer = (await blocks?.next())?.value ?? Buffer.alloc(width * 8192);
      pending = pending.length > 0 ? Buffer.concat([pending, block]) : block;
    }
    const count = Math.min(most, Math.floor(pending.length / width));
    const taken = pending.subarray(0, count * width);
    pending = pending.subarray(taken.length);
    position += count;
    return taken;
  };

  for (const part of parts) {
    while (position < part.from) await take(part.from - position);
    for (let offset = 0; offset < part.samples; ) {
      const block = await take(part.samples - offset);
      fade(block, offset, part, channels, sampleRate);
      offset += block.length / width;
      yield block;
    }
  }
  // Reading to the end lets the writer finish and report how it fared.
  while (blocks && !(await blocks.next()).done);
}

/** Scales a block, which starts at sample `position` of the output, by a gain and by the ramps that touch it. */
export function applyGain(
  block: Buffer,
  position: number,
  channels: number,
  gain: number,
  ramps: readonly Ramp[],
): void {
  const whole = { from: position, to: position + block.length / bytesPerValue / channels, start: gain, end: gain };
  for (const { from, to, start, end } of gain === 1 ? ramps : [whole, ...ramps]) {
    for (let sample = Math.max(from, whole.from); sample < Math.min(to, whole.to); sample += 1) {
      const factor = start + ((end - start) * (sample - from)) / (to - from);
      for (let channel = 0; channel < channels; channel += 1) {
        const at = ((sample - position) * channels + channel) * bytesPerValue;
        block.writeFloatLE(block.readFloatLE(at) * factor, at);
      }
    }
  }
}
