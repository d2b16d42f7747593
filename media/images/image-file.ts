import { readFile } from 'node:fs/promises';
import sharp, { type Sharp } from 'sharp';
import { badInput } from '../errors.js';
import { displayPath, readableFile } from '../files/paths.js';
import type { Size } from '../geometry.js';
import { hashBytes } from '../hash.js';
import { limits } from '../limits.js';
import type { ImageFile } from './artwork.js';

/** Reads a user's image, and gives it upright with a small RGBA copy. Making that copy shows that all of it decodes. */
export async function decodeImage(file: string): Promise<ImageFile & { image: Sharp; thumbnail: Buffer }> {
  await readableFile(file);
  const refuse = (cause: string): Error => badInput(`${displayPath(file)} ${cause}`);
  const unreadable = (): never => {
    throw refuse('is not an image that can be read. Save it as PNG, JPEG or WebP.');
  };
  const bytes = await readFile(file);
  // Given as bytes, an SVG has no folder from which it could pull in other files.
  const image = sharp(bytes.length > 0 ? bytes : unreadable(), { limitInputPixels: false, autoOrient: true });
  const { width, height } = (await image.metadata().catch(unreadable)).autoOrient;
  if (Math.max(width, height) > limits.frameSide)
    throw refuse(`is ${width}x${height}, over the limit of ${limits.frameSide} pixels a side. Make it smaller.`);
  const small = image.clone().resize(64, 64, { fit: 'fill' }).toColourspace('srgb').ensureAlpha();
  const thumbnail = await small.raw().toBuffer().catch(unreadable);
  return { file, identity: hashBytes(bytes), width, height, image, thumbnail };
}

export async function describeImage(name: string): Promise<ImageFile> {
  const { file, identity, width, height } = await decodeImage(name);
  return { file, identity, width, height };
}

/** An image that {@link describeImage} has checked. An SVG is drawn finely enough to fill `size`. */
export async function openImageFile({ file, identity, width, height }: ImageFile, size: Size): Promise<Sharp> {
  const bytes = await readFile(file).catch(() => undefined);
  if (!bytes || hashBytes(bytes) !== identity)
    throw badInput(`${displayPath(file)} changed during the build. Build again.`);
  const density = Math.min(100_000, 72 * Math.max(1, size.width / width, size.height / height));
  return sharp(bytes, { limitInputPixels: false, autoOrient: true, density }).toColourspace('srgb');
}
