import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { badInput } from '../errors.js';
import { displayPath, readableFile } from '../files/paths.js';
import { limits } from '../limits.js';

function encodingOf(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of each digit, space and line break.
  const zeros = (parity: number): number =>
    bytes.subarray(0, 2000).filter((b, i) => b === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) > Math.min(bytes.length, 2000) / 20) return odd > even ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/**
 * What Western text does not have: long runs of high bytes, bytes that Windows-1252 lacks, the lead bytes of Japanese
 * kana, or UTF-8 beside a stray byte. Which encoding it is instead cannot be told.
 */
const notWestern = /[\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[\x82\x83].[\x82\x83]|\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

function refuseOtherCodePages(bytes: Buffer, file: string): void {
  const line =
    bytes
      .toString('latin1')
      .split(/\r\n?|\n/)
      .findIndex((text) => notWestern.test(text)) + 1;
  if (line > 0)
    throw badInput(
      `${displayPath(file)}:${line}: this is neither UTF-8 nor Windows-1252, so its letters would come out wrong. Save the file as UTF-8.`,
    );
}

/** The one reader of users' text files: any common encoding in, plain `\n` lines out. */
export async function readText(file: string, maxBytes: number = limits.textBytes): Promise<string> {
  const { size } = await readableFile(file);
  if (size > maxBytes) {
    const limit = `${maxBytes / 1024 / 1024} MiB`;
    throw badInput(
      `${displayPath(file)} is over the limit of ${limit} for such a file. Check that it is the right one.`,
    );
  }
  const bytes = await readFile(file);
  const encoding = encodingOf(bytes);
  if (encoding === 'windows-1252') refuseOtherCodePages(bytes, file);
  const text = encoding === 'utf-8' ? bytes.toString() : (await import('iconv-lite')).default.decode(bytes, encoding);
  if (text.includes('\0')) throw badInput(`${displayPath(file)} is not a text file. Check that it is the right one.`);
  // Joined files have a byte-order mark on a later line too, and DOS editors end with Ctrl-Z.
  return text
    .replace(/\r*\n|\r/g, '\n')
    .replace(/^\uFEFF+/gm, '')
    .split('\x1a')
    .join('');
}
