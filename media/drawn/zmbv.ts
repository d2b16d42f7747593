import { constants, deflateRawSync } from 'node:zlib';
import type { Size } from '../geometry.js';

// ZMBV is a lossless codec that every ffmpeg reads. A frame is deflated blocks, each moved from the frame before and XORed
// with it. Writing it here costs work only where the screen changed, where a pipe to an encoder would take every pixel.

/** How a frame differs from the one before. */
export interface Damage {
  /** Not 0 for each line of pixels that may have changed. */
  changed: Uint8Array;
  /** The pixels by which much of it has moved up. */
  scroll: number;
}

const block = { width: 32, height: 8 };

/** The share of differing pixels at which a whole frame is smaller. */
const wholeFrameCost = 0.05;

/** A keyframe, version 0.1, deflated, 32 bits a pixel, the block's size, and the start of a zlib stream. */
const keyframeHeader = Buffer.from([1, 0, 1, 1, 8, block.width, block.height, 0x78, 0x01]);
const deltaHeader = Buffer.from([0]);

/** The frames from one keyframe to the next are one zlib stream, which each continues. */
const packet = (header: Buffer, { buffer }: Uint32Array, words: number, level: number): Buffer =>
  Buffer.concat([
    header,
    deflateRawSync(new Uint8Array(buffer, 0, 4 * words), { level, finishFlush: constants.Z_SYNC_FLUSH }),
  ]);

/** Encodes `pixels`, as they are at each call. */
export class ZmbvEncoder {
  private readonly before: Uint32Array;
  /** A motion vector of two bytes for each block, and then the blocks that differ. */
  private readonly body: Uint32Array;
  private readonly vectors: Int8Array;
  /** The words of `body` in use, and the pixels in them that differ. */
  private end = 0;
  private cost = 0;
  private whole?: Buffer;

  constructor(
    private readonly pixels: Uint32Array,
    private readonly size: Size,
  ) {
    const vectorWords = Math.ceil((Math.ceil(size.width / block.width) * Math.ceil(size.height / block.height)) / 2);
    this.before = new Uint32Array(pixels.length);
    this.body = new Uint32Array(vectorWords + pixels.length);
    this.vectors = new Int8Array(this.body.buffer, 0, 4 * vectorWords);
  }

  /** Without damage, the frame is the last one again. */
  keyframe(damage?: Damage): Buffer {
    if (this.whole && !damage) return this.whole;
    this.before.set(this.pixels);
    this.whole = packet(keyframeHeader, this.pixels, this.pixels.length, 3);
    return this.whole;
  }

  delta(damage: Damage): Buffer {
    const { changed, scroll } = damage;
    const { width, height } = this.size;
    this.whole = undefined;
    this.vectors.fill(0);
    this.end = this.vectors.length / 4;
    this.cost = 0;
    for (let top = 0; top < height; top += block.height) {
      const lines = Math.min(block.height, height - top);
      // A vector has seven bits.
      const mayMove = Math.abs(scroll) < 64 && top + scroll >= 0 && top + lines + scroll <= height;
      if (changed.subarray(top, top + lines).includes(1)) this.encodeBand(top, lines, mayMove ? scroll : 0);
      // The XOR of two unrelated texts is twice the size of either. The container need not call this frame a keyframe.
      if (this.cost > wholeFrameCost * width * height) return this.keyframe(damage);
    }
    const from = Math.max(0, changed.indexOf(1)) * width;
    this.before.set(this.pixels.subarray(from, (changed.lastIndexOf(1) + 1) * width), from);
    return packet(deltaHeader, this.body, this.end, 6);
  }

  /** Encodes one row of blocks. */
  private encodeBand(top: number, lines: number, scroll: number): void {
    const { pixels, before, body, vectors } = this;
    const { width } = this.size;
    const band = (frame: Uint32Array, line: number): Buffer =>
      Buffer.from(frame.buffer, 4 * line * width, 4 * lines * width);
    const allMoved = band(pixels, top).equals(band(before, top + scroll));
    let { end } = this;
    let vector = 2 * (top / block.height) * Math.ceil(width / block.width);
    for (let left = 0; left < width; left += block.width, vector += 2) {
      const corner = top * width + left;
      const columns = Math.min(block.width, width - left);
      const moved = allMoved ? 0 : this.differing(corner, columns, lines, scroll * width);
      const still = moved === 0 || scroll === 0 ? moved : this.differing(corner, columns, lines, 0);
      const shift = moved <= still ? scroll : 0;
      vectors[vector + 1] = 2 * shift;
      if (moved === 0 || still === 0) continue;
      vectors[vector] = 1;
      this.cost += Math.min(moved, still);
      for (let start = corner, back = shift * width; start < corner + lines * width; start += width)
        for (let at = start; at < start + columns; at += 1)
          body[end++] = (pixels[at] as number) ^ (before[at + back] as number);
    }
    this.end = end;
  }

  /** How many of a block's pixels differ from those `back` further on in the frame before. */
  private differing(corner: number, columns: number, lines: number, back: number): number {
    const { pixels, before } = this;
    const { width } = this.size;
    let count = 0;
    for (let start = corner; start < corner + lines * width; start += width)
      for (let at = start; at < start + columns; at += 1) if (pixels[at] !== before[at + back]) count += 1;
    return count;
  }
}
