import { closeSync, openSync, readSync } from 'node:fs';
import type { Size } from '../geometry.js';
import type { ScannedStream } from './scan.js';

// Decoding a whole stream to see whether its format changes would be slow. The few bytes that state the format are read
// from each keyframe instead, and the stream is decoded only if they differ.

/** Reads `length` bytes at each position, and gives what `read` makes of them. */
export function readAt<T>(file: string, positions: readonly number[], length: number, read: (bytes: string) => T): T[] {
  const [descriptor, buffer] = [openSync(file, 'r'), Buffer.alloc(length)];
  try {
    return positions.map((at) =>
      read(at >= 0 ? buffer.toString('latin1', 0, readSync(descriptor, buffer, 0, length, at)) : ''),
    );
  } finally {
    closeSync(descriptor);
  }
}

const bytes = (source: string): RegExp => new RegExp(source, 's');

/** For each codec whose size can change, the header that holds the size. */
const sizeHeaders: Record<string, RegExp> = {
  h264: bytes(String.raw`\0\0(?:\x01|\0[\x08-\x7f])[\x27\x47\x67](.{12})`),
  hevc: bytes(String.raw`\0\0(?:\x01|\0[\x10-\xff])\x42\x01(.{24})`),
  av1: bytes(String.raw`\x0a[\x08-\x1f](.{8})`),
  vp8: bytes(String.raw`\x9d\x01\x2a(.{4})`),
  vp9: bytes(String.raw`([\x80-\xbf]\x49\x83\x42.{6})`),
  mpeg2video: bytes(String.raw`\0\0\x01\xb3(.{3})`),
  mpeg4: bytes(String.raw`\0\0\x01\x20(.{10})`),
  mjpeg: bytes(String.raw`\xff[\xc0\xc2]\0\x11\x08(.{4})`),
  png: bytes('IHDR(.{8})'),
};

/** The size header of each keyframe, or an empty string where it has none. */
export function keyframeHeaders(file: string, { fields, track }: ScannedStream): string[] {
  const pattern = sizeHeaders[fields.codec_name ?? ''];
  return pattern ? readAt(file, track.headers, 1024, (text) => pattern.exec(text)?.[1] ?? '') : [];
}

/** The size in a header of VP8 or VP9. ffprobe would decode every frame of VP9 to tell it. */
export function vpxSize(codec: string, header: string): Size | undefined {
  const data = Buffer.from(header, 'latin1');
  if (data.length === 0) return undefined;
  if (codec === 'vp8') return { width: data.readUInt16LE(0) & 0x3fff, height: data.readUInt16LE(2) & 0x3fff };
  const bits = [...data].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const profile = Number(bits[2]) + 2 * Number(bits[3]);
  // After the sync code come the bit depth, the colour space, its range and the subsampling, as the profile has them.
  const space = 32 + Number(profile >= 2);
  const rgb = bits.slice(space, space + 3) === '111';
  const at = space + 3 + (rgb ? profile % 2 : 1 + 3 * (profile % 2));
  const side = (from: number): number => Number.parseInt(bits.slice(from, from + 16), 2) + 1;
  return { width: side(at), height: side(at + 16) };
}

/** How far a packet's data lies from the position that ffprobe gives for it. */
const payloadOffsets: Record<string, number> = { mov: 0, matroska: 4, flv: 13 };

/** False where the packets show that an audio stream keeps its format. True calls for decoding it. */
export function audioMayChange(file: string, demuxer: string, { fields, track }: ScannedStream): boolean {
  const [codec = '', offset] = [fields.codec_name, payloadOffsets[demuxer]];
  // These decode to the format in the container's header, whatever their packets hold.
  if (
    /^(opus|alac|flac)$/.test(codec) ||
    (codec === 'vorbis' && demuxer !== 'ogg') ||
    (codec.startsWith('pcm') && demuxer !== 'flv')
  )
    return false;
  if (codec !== 'aac' || offset === undefined) return true;
  // A frame of AAC opens with its first element's kind: 0 for one channel, 1 for a pair. The others are filling.
  const kinds = readAt(
    file,
    track.headers.map((at) => at + offset),
    1,
    (text) => text.charCodeAt(0) >> 5,
  );
  return new Set(kinds.filter((kind) => kind !== 4 && kind !== 6)).size > 1;
}
