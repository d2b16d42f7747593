import { type AudioPart, declickSeconds } from '../../plan/index.js';

const bytesPerValue = 4;

function fade(block: Buffer, offset: number, part: AudioPart, channels: number, sampleRate: number): void {
  const length = Math.min(Math.round(declickSeconds * sampleRate), part.samples >> 1);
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
    for (let left = part.silent ? part.samples : 0; left > 0; left -= 8192)
      yield Buffer.alloc(width * Math.min(left, 8192));
    if (part.silent) continue;
    while (position < part.from) await take(part.from - position);
    for (let offset = 0; offset < part.samples; ) {
      const block = await take(part.samples - offset);
      fade(block, offset, part, channels, sampleRate);
      offset += block.length / width;
      yield block;
    }
  }
  // The stream is drained, so that the decoder can exit and report any error.
  while (blocks && !(await blocks.next()).done);
}
