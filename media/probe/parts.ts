import { readBytes } from '../files/paths.js';
import type { FilePart } from './facts.js';
import type { Scan } from './scan.js';
import type { Track } from './track.js';

// Recorders and people append one take to another. ffmpeg then stops at the second, or plays it on a clock that starts again.

interface Layout {
  /** The start of a file. A format without one can be read from any block. */
  header?: RegExp;
  /** The start of a block of packets, before which a file can be divided. Without it, any packet will do. */
  block?: RegExp;
}

const bytes = (source: string): RegExp => new RegExp(source, 'gs');
const layouts: Record<string, Layout> = {
  matroska: {
    header: bytes(String.raw`\x1a\x45\xdf\xa3.{1,40}(?:webm|matroska)`),
    block: bytes(String.raw`\x1f\x43\xb6\x75`),
  },
  mov: { header: bytes(String.raw`\0\0\0[\x10-\x60]ftyp[\w ]{4}`), block: bytes(String.raw`\0.{3}moof\0\0\0\x10mfhd`) },
  // A block starts at the table of programs.
  mpegts: { block: bytes(String.raw`G\x40\0[\x10-\x1f]\0\0\xb0`) },
  flv: { header: bytes(String.raw`FLV\x01[\x01\x04\x05]\0\0\0\x09\0\0\0\0`) },
};

/** Where a pattern of up to 64 bytes occurs in a part of a file. */
async function positionsOf(file: string, pattern: RegExp, from: number, to: number): Promise<number[]> {
  const [found, step] = [[] as number[], 1 << 22];
  for (let start = from; start < to; start += step) {
    const length = Math.min(step, to - start);
    const text = (await readBytes(file, start, length + 64)).toString('latin1');
    for (const { index } of text.matchAll(pattern)) if (index < length) found.push(start + index);
  }
  return found;
}

/** The bytes after the last packet. They hold an index, or else what ffmpeg could not reach. */
export const unreadBytes = ({ streams }: Scan, size: number): number =>
  size - Math.max(...streams.map(({ track }) => track.endPosition));

/** The takes in a file, or undefined if it holds one, or cannot be divided. */
export async function findParts(
  file: string,
  size: number,
  demuxer: string,
  scan: Scan,
  { restarts }: Track,
): Promise<FilePart[] | undefined> {
  const layout = layouts[demuxer];
  if (!layout) return undefined;
  const firstPacket = Math.min(...scan.streams.map(({ track }) => track.firstPosition).filter((at) => at >= 0));
  const from = restarts.length > 0 ? firstPacket : size - unreadBytes(scan, size);
  const headers = layout.header ? await positionsOf(file, layout.header, from, size) : [];
  // In MPEG-TS, a table further back would belong to the take before.
  const reach = layout.header ? 1 << 20 : 8 * 188;
  const blockAt = async (position: number): Promise<number> =>
    (layout.block && (await positionsOf(file, layout.block, Math.max(0, position - reach), position)).at(-1)) ??
    position;
  const starts = headers.map((start) => ({ header: 0, start }));
  for (const [index, position] of restarts.entries()) {
    // A restart that follows no header of its own needs the file's.
    if (!headers.some((start) => start > (restarts[index - 1] ?? 0) && start < position))
      starts.push({ header: layout.header ? await blockAt(firstPacket) : 0, start: await blockAt(position) });
  }
  const all = [{ header: 0, start: 0 }, ...starts].sort((a, b) => a.start - b.start);
  return all.length > 1 ? all.map((part, index) => ({ ...part, end: all[index + 1]?.start ?? size })) : undefined;
}
