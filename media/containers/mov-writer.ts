import { createWriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { Size } from '../geometry.js';
import type { Rate } from '../probe/facts.js';
import { type Box, leaf, offsetTable, serialize, words } from './mp4-boxes.js';

/** A video of `frames` ticks at `rate`, which are asked for after its last sample. `codec` is its four-character code. */
export interface VideoTrack extends Size {
  codec: string;
  rate: Rate;
  frames(): number;
}

/** A coded frame, which shows from the tick `frame` until the next one. */
export interface Sample {
  frame: number;
  data: Buffer;
  keyframe: boolean;
}

interface Index {
  starts: number[];
  sizes: number[];
  keyframes: number[];
}

const parent = (type: string, ...children: Box[]): Box => ({ ...leaf(type), children });
const table = (type: string, count: number, entries: number[]): Box => leaf(type, words([0, count]), words(entries));
const tag = (text: string): Buffer => Buffer.from(text, 'latin1');
const unity = [0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000];

/** The file's type, and the header of a box of samples, whose size has 64 bits. */
const fileType = serialize(leaf('ftyp', tag('qt  '), words([0]), tag('qt  ')));
const header = Buffer.concat([fileType, words([1]), tag('mdat'), words([0, 0])]);

function movie(track: VideoTrack, { starts, sizes, keyframes }: Index): Box {
  const [{ codec, width, height, rate }, frames] = [track, track.frames()];
  const duration = frames * rate.den;
  const description = leaf(
    codec,
    words([0, 1, 0, 0, 0, 0, width * 0x10000 + height, 0x480000, 0x480000, 0, 0x10000]),
    Buffer.alloc(30),
    // 24 bits a pixel, and no table of colours.
    words([0x18ffff]),
  );
  const lengths = starts.flatMap((start, index) => [1, ((starts[index + 1] ?? frames) - start) * rate.den]);
  let end = header.length;
  const offsets = sizes.map((size) => {
    end += size;
    return end - size;
  });
  const samples = parent(
    'stbl',
    leaf('stsd', words([0, 1]), serialize(description)),
    table('stts', starts.length, lengths),
    table('stss', keyframes.length, keyframes),
    table('stsc', 1, [1, 1, 1]),
    leaf('stsz', words([0, 0, sizes.length]), words(sizes)),
    offsetTable(offsets),
  );
  const inThisFile = parent('dinf', leaf('dref', words([0, 1]), serialize(leaf('url ', words([1])))));
  return parent(
    'moov',
    leaf('mvhd', words([0, 0, 0, rate.num, duration, 0x10000, 0x1000000, 0, 0, ...unity, 0, 0, 0, 0, 0, 0, 2])),
    parent(
      'trak',
      leaf('tkhd', words([3, 0, 0, 1, 0, duration, 0, 0, 0, 0, ...unity, width * 0x10000, height * 0x10000])),
      parent(
        'mdia',
        leaf('mdhd', words([0, 0, 0, rate.num, duration, 0x7fff0000])),
        leaf('hdlr', words([0]), tag('mhlrvide'), Buffer.alloc(13)),
        parent('minf', leaf('vmhd', words([1, 0, 0])), inThisFile, samples),
      ),
    ),
  );
}

/** Writes a QuickTime file of one video track, a sample at a time. */
export async function writeMov(
  file: string,
  track: VideoTrack,
  samples: AsyncIterable<Sample>,
  signal?: AbortSignal,
): Promise<void> {
  let end = header.length;
  async function* parts(): AsyncGenerator<Buffer> {
    const index: Index = { starts: [], sizes: [], keyframes: [] };
    yield header;
    for await (const { frame, data, keyframe } of samples) {
      index.starts.push(frame);
      index.sizes.push(data.length);
      if (keyframe) index.keyframes.push(index.sizes.length);
      end += data.length;
      yield data;
    }
    yield serialize(movie(track, index));
  }
  await pipeline(parts, createWriteStream(file, { highWaterMark: 1 << 18 }), { signal });
  const size = Buffer.alloc(8);
  size.writeBigUInt64BE(BigInt(end - fileType.length));
  const handle = await open(file, 'r+');
  await handle.write(size, 0, 8, header.length - 8).finally(() => handle.close());
}
