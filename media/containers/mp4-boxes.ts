import { type FileHandle, open } from 'node:fs/promises';

// mp4box reads an index well, but does not write back all that it read. These change one box and keep the rest as it is.

/** A box of an MP4 or QuickTime file. One on the way to the sample tables has children, and any other has a body. */
export interface Box {
  type: string;
  body: Buffer;
  children: Box[];
}

const parents = new Set(['moov', 'trak', 'mdia', 'minf', 'stbl']);

export const leaf = (type: string, ...parts: Buffer[]): Box => ({ type, body: Buffer.concat(parts), children: [] });

export function parseBoxes(bytes: Buffer): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= bytes.length; ) {
    const end = at + Math.max(8, bytes.readUInt32BE(at));
    const [type, body] = [bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + 8, end)];
    boxes.push(parents.has(type) ? { ...leaf(type), children: parseBoxes(body) } : leaf(type, body));
    at = end;
  }
  return boxes;
}

/** Numbers as 32 bits each. */
export function words(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}

export const wordsOf = ({ body }: Box): number[] =>
  Array.from({ length: body.length >> 2 }, (_, index) => body.readUInt32BE(4 * index));

export function serialize({ type, body, children }: Box): Buffer {
  const content = Buffer.concat([body, ...children.map(serialize)]);
  return Buffer.concat([words([8 + content.length]), Buffer.from(type, 'latin1'), content]);
}

export const findBoxes = (box: Box, ...types: string[]): Box[] =>
  types.includes(box.type) ? [box] : box.children.flatMap((child) => findBoxes(child, ...types));

export function chunkOffsets(table: Box): number[] {
  const values = wordsOf(table).slice(2);
  if (table.type === 'stco') return values;
  return Array.from({ length: values.length / 2 }, (_, index) => Number(table.body.readBigUInt64BE(8 + 8 * index)));
}

export function offsetTable(offsets: readonly number[]): Box {
  const wide = offsets.some((offset) => offset >= 2 ** 32);
  const values = wide ? offsets.flatMap((offset) => [Math.floor(offset / 2 ** 32), offset % 2 ** 32]) : offsets;
  return leaf(wide ? 'co64' : 'stco', words([0, offsets.length]), words(values));
}

export async function readAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function writeAt(handle: FileHandle, position: number, bytes: Buffer): Promise<void> {
  for (let at = 0; at < bytes.length; )
    at += (await handle.write(bytes, at, bytes.length - at, position + at)).bytesWritten;
}

/** A file's index, and where it lies. */
export interface Movie {
  moov: Box;
  start: number;
  end: number;
}

/** The index of a file that has it before its samples. */
export async function readMovie(handle: FileHandle): Promise<Movie | undefined> {
  for (let start = 0; ; ) {
    const header = await readAt(handle, start, 8);
    const type = header.toString('latin1', 4);
    if (header.length < 8 || type === 'mdat') return undefined;
    const size = Math.max(8, header.readUInt32BE(0));
    const [moov] = type === 'moov' ? parseBoxes(await readAt(handle, start, size)) : [];
    if (moov) return { moov, start, end: start + size };
    start += size;
  }
}

/** Writes back a changed index, and moves the samples to make room for it. */
export async function writeMovie(handle: FileHandle, { moov, start, end }: Movie): Promise<void> {
  const tables = findBoxes(moov, 'stco', 'co64').map((box) => ({ box, offsets: chunkOffsets(box) }));
  // A free box takes up what is left over. Offsets that pass 4 GiB need a wider table, and so more room again.
  const needed = (): number => start + serialize(moov).length + 8 - end;
  let shift = 0;
  while (needed() > shift) {
    shift = needed();
    for (const { box, offsets } of tables) Object.assign(box, offsetTable(offsets.map((offset) => offset + shift)));
  }
  for (let to = (await handle.stat()).size; shift > 0 && to > end; ) {
    const from = Math.max(end, to - (1 << 22));
    await writeAt(handle, from + shift, await readAt(handle, from, to - from));
    to = from;
  }
  const padding = leaf('free', Buffer.alloc(shift - needed()));
  await writeAt(handle, start, Buffer.concat([moov, padding].map(serialize)));
}

/** Takes the tags out of a file whose index comes first, and moves the samples up. One with 64-bit offsets is left alone. */
export async function dropUserData(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  try {
    const movie = await readMovie(handle);
    if (!movie || findBoxes(movie.moov, 'co64').length > 0) return;
    const { moov, start, end } = movie;
    moov.children = moov.children.filter(({ type }) => type !== 'udta');
    const shift = end - start - serialize(moov).length;
    for (const box of findBoxes(moov, 'stco'))
      Object.assign(box, offsetTable(chunkOffsets(box).map((offset) => offset - shift)));
    await writeAt(handle, start, serialize(moov));
    const { size } = await handle.stat();
    for (let at = end; at < size; at += 1 << 22) await writeAt(handle, at - shift, await readAt(handle, at, 1 << 22));
    await handle.truncate(size - shift);
  } finally {
    await handle.close();
  }
}
