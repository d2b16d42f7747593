import { readAt } from './packet-headers.js';
import type { Scan } from './scan.js';

// A container may call an interlaced stream progressive. The H.264 sequence parameter set (SPS) tells without decoding.

const highProfiles = new Set([100, 110, 122, 244, 44, 83, 86, 118, 128]);

/** Whether an SPS, from its profile on, allows frames that are coded as fields. */
export function allowsFields(sps: string): boolean {
  const data = Buffer.from(sps.replaceAll('\0\0\x03', '\0\0'), 'latin1');
  const bits = [...data].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  let at = 24;
  const flag = (): boolean => bits[at++] === '1';
  const golomb = (): number => {
    const zeros = Math.max(0, bits.indexOf('1', at) - at);
    at += 2 * zeros + 1;
    return Number.parseInt(bits.slice(at - zeros - 1, at), 2) - 1;
  };
  const skip = (count: number): void => {
    for (let left = Math.min(256, count); left > 0; left -= 1) golomb();
  };
  skip(1);
  if (highProfiles.has(data[0] ?? 0)) {
    if (golomb() === 3) flag();
    skip(2);
    flag();
    // Scaling matrices are not parsed. The stream is then decoded to find out.
    if (flag()) return true;
  }
  skip(1);
  const orderType = golomb();
  if (orderType === 0) skip(1);
  if (orderType === 1) {
    flag();
    skip(2);
    skip(golomb());
  }
  skip(1);
  flag();
  skip(2);
  return !flag();
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the bytes of an avcC record
const configRecord = /\x01(.).{2}[\xfc-\xff]\xe1\0.[\x27\x47\x67](\1.{1,63})/s;

/** The start of the SPS in the header of an MP4, Matroska or FLV file, which lies before or after the packets. */
export function storedSps(file: string, { streams }: Scan): string | undefined {
  const end = Math.max(...streams.map(({ track }) => track.endPosition));
  return readAt(file, [0, end], 1 << 16, (text) => configRecord.exec(text)?.[2]).find(Boolean);
}
