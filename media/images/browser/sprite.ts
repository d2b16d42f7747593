import type { Sharp } from 'sharp';
import type { Point, Size } from '../../geometry.js';

/** An image in device pixels. It may reach past the viewport. */
export interface Sprite extends Size {
  /** RGBA, not premultiplied. */
  data: Buffer;
  /** The pixel that goes at the place given. */
  origin: Point;
}

export async function toSprite(image: Sharp, origin: Point): Promise<Sprite> {
  const { data, info } = await image.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data, origin };
}
