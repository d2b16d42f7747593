import sharp from 'sharp';
import type { Damage } from '../drawn/zmbv.js';
import type { Box, Point, Size } from '../geometry.js';
import type { Sprite } from '../images/browser/index.js';

/** A sprite with its origin at a pixel. */
export interface Layer extends Point {
  sprite: Sprite;
}

/** A screenshot as a PNG, with the boxes to black out. `scroll` is how far much of it may have moved up. */
export interface Shot {
  png: Buffer;
  covers: readonly Box[];
  scroll: number;
}

const black = 0xff000000;

/** A shot as RGBA bytes. At a fractional scale, the browser's size may be a pixel off. */
export async function decodeShot({ png, covers }: Omit<Shot, 'scroll'>, { width, height }: Size): Promise<Buffer> {
  const [wide, high] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  let image = sharp(png, { ignoreIcc: true }).ensureAlpha();
  if (wide !== width || high !== height) {
    const [right, bottom] = [Math.max(0, width - wide), Math.max(0, height - high)];
    image = image
      .extract({ left: 0, top: 0, width: width - right, height: height - bottom })
      .extend({ right, bottom, extendWith: 'copy' });
  }
  const data = await image.raw().toBuffer();
  const words = wordsOf(data);
  for (const box of covers)
    for (let y = box.y; y < box.y + box.height; y += 1)
      words.fill(black, y * width + box.x, y * width + box.x + box.width);
  return data;
}

const wordsOf = (data: Buffer): Uint32Array => new Uint32Array(data.buffer, data.byteOffset, data.length / 4);

const sameLayer = (a: Layer, b: Layer): boolean => a.sprite === b.sprite && a.x === b.x && a.y === b.y;

/** Keeps `pixels` as the last screenshot with sprites on it, and touches only the lines that change. */
export class Compositor {
  readonly pixels: Uint32Array;
  private page: Buffer;
  private layers: readonly Layer[] = [];

  constructor(private readonly size: Size) {
    this.pixels = new Uint32Array(size.width * size.height);
    this.page = Buffer.alloc(4 * this.pixels.length);
  }

  /** Gives nothing where no pixel changes. */
  async paint(shot: Shot | undefined, layers: readonly Layer[]): Promise<Damage | undefined> {
    const { width, height } = this.size;
    const changed = new Uint8Array(height);
    if (shot) {
      const [page, stride] = [await decodeShot(shot, this.size), 4 * width];
      for (let y = 0, at = 0; y < height; y += 1, at += stride)
        if (page.compare(this.page, at, at + stride, at, at + stride) !== 0) changed[y] = 1;
      this.page = page;
    }
    for (const [these, those] of [
      [layers, this.layers],
      [this.layers, layers],
    ] as const)
      for (const { sprite, y } of these.filter((layer) => !those.some((other) => sameLayer(layer, other))))
        changed.fill(1, Math.max(0, y - sprite.origin.y), Math.max(0, y - sprite.origin.y + sprite.height));
    this.layers = layers;
    if (!changed.includes(1)) return undefined;
    const page = wordsOf(this.page);
    for (let y = 0; y < height; y += 1) if (changed[y]) this.copyLine(page, y);
    for (const layer of layers) this.blend(layer, changed);
    return { changed, scroll: shot?.scroll ?? 0 };
  }

  private copyLine(page: Uint32Array, y: number): void {
    const { pixels, size } = this;
    for (let at = y * size.width, end = at + size.width; at < end; at += 1) {
      const rgba = page[at] as number;
      pixels[at] = (rgba & 0xff00ff00) | ((rgba & 0xff) << 16) | ((rgba >>> 16) & 0xff);
    }
  }

  private blend({ sprite, x, y }: Layer, changed: Uint8Array): void {
    const [bytes, { width }, { data }] = [new Uint8Array(this.pixels.buffer), this.size, sprite];
    const [left, top] = [x - sprite.origin.x, y - sprite.origin.y];
    for (let row = 0; row < sprite.height; row += 1) {
      if (!changed[top + row]) continue;
      for (let column = Math.max(0, -left); column < Math.min(sprite.width, width - left); column += 1) {
        const [from, to] = [4 * (row * sprite.width + column), 4 * ((top + row) * width + left + column)];
        const alpha = (data[from + 3] as number) / 255;
        for (let channel = 0; alpha > 0 && channel < 3; channel += 1) {
          const under = bytes[to + channel] as number;
          bytes[to + channel] = under + ((data[from + 2 - channel] as number) - under) * alpha + 0.5;
        }
      }
    }
  }
}

/** A box of a shot as a see-through sprite, as a browser shows what is dragged. */
export async function ghostOf(shot: Omit<Shot, 'scroll'>, size: Size, box: Box, origin: Point): Promise<Sprite> {
  const { x: left, y: top, width, height } = box;
  const page = sharp(await decodeShot(shot, size), { raw: { ...size, channels: 4 } });
  const data = await page.extract({ left, top, width, height }).raw().toBuffer();
  for (let at = 3; at < data.length; at += 4) data[at] = 200;
  return { width, height, data, origin };
}

export async function encodeShot(shot: Omit<Shot, 'scroll'>, size: Size): Promise<Buffer> {
  return sharp(await decodeShot(shot, size), { raw: { ...size, channels: 4 } })
    .png()
    .toBuffer();
}
