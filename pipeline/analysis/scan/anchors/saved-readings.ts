import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readCache, writeCache } from '../../../../media/files/index.js';
import { hashBytes, hashData } from '../../../../media/hash.js';
import type { Source } from '../../../model/index.js';
import { readLine } from '../text/read-line.js';
import type { Reading } from '../text/spacing.js';

// What OCR read in a source's lines, so that a search for other words need not read them again. Any line may be a
// secret, so the entry is encrypted, with a key made from the recording's own bytes.

const [cipher, keyBytes, mostLines] = ['aes-256-gcm', 2 ** 20, 5000] as const;

interface Sealed {
  nonce: string;
  tag: string;
  data: string;
}

async function keyOf({ file }: Source): Promise<Buffer> {
  const hash = createHash('sha256').update('readings');
  for await (const block of createReadStream(file, { end: keyBytes })) hash.update(block);
  return hash.digest();
}

function seal(key: Buffer, lines: [string, Reading][]): Sealed {
  const nonce = randomBytes(12);
  const sealing = createCipheriv(cipher, key, nonce);
  const data = Buffer.concat([sealing.update(JSON.stringify(lines)), sealing.final()]).toString('base64');
  return { nonce: nonce.toString('hex'), tag: sealing.getAuthTag().toString('hex'), data };
}

function unseal(key: Buffer, { nonce, tag, data }: Sealed): [string, Reading][] {
  try {
    const opening = createDecipheriv(cipher, key, Buffer.from(nonce, 'hex')).setAuthTag(Buffer.from(tag, 'hex'));
    return JSON.parse(Buffer.concat([opening.update(data, 'base64'), opening.final()]).toString());
  } catch {
    return [];
  }
}

/** Calls `use` with a reader of lines that remembers them from run to run. */
export async function withSavedReadings<T>(
  source: Source,
  version: number,
  use: (read: typeof readLine) => Promise<T>,
): Promise<T> {
  const entry = hashData(['readings', version, source.identity]);
  const [key, sealed] = await Promise.all([keyOf(source), readCache<Sealed>(entry)]);
  const known = new Map(sealed && unseal(key, sealed));
  const before = known.size;
  const result = await use(async (engine, image) => {
    const id = `${image.width} ${hashBytes(Buffer.concat(image.pixels))}`;
    const { text, lefts, rights } = known.get(id) ?? (await readLine(engine, image));
    const reading = { text, lefts: lefts.map(Math.round), rights: rights.map(Math.round) };
    known.set(id, reading);
    return reading;
  });
  if (known.size > before) await writeCache(entry, seal(key, [...known].slice(-mostLines)));
  return result;
}
