import { fstatSync, openSync, readSync } from 'node:fs';
import { badInput } from '../../errors.js';
import { jsonOrNothing } from '../../text/json-line.js';

interface Entry {
  dtype: string;
  shape: number[];
  data_offsets: [number, number];
}

export interface Weights {
  shape: number[];
  values: Float32Array;
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  return (bits >> 15 ? -1 : 1) * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

let halves: Float32Array | undefined;

const numberFormats: Record<string, { bytes: number; decode(buffer: ArrayBuffer): Float32Array }> = {
  F32: { bytes: 4, decode: (buffer) => new Float32Array(buffer) },
  BF16: {
    bytes: 2,
    decode: (buffer) => new Float32Array(new Uint32Array(new Uint16Array(buffer)).map((bits) => bits << 16).buffer),
  },
  F16: {
    bytes: 2,
    decode(buffer) {
      halves ??= Float32Array.from({ length: 1 << 16 }, (_, bits) => fromHalf(bits));
      return new Float32Array(new Uint16Array(buffer)).map((bits) => halves?.[bits] as number);
    },
  },
};

/** A file of named tensors. Each is read when it is asked for, so the file is never in memory whole. */
export class Safetensors {
  private readonly file: string;
  private readonly descriptor: number;
  private readonly entries: Record<string, Entry | undefined>;
  private readonly start: number;

  constructor(file: string) {
    this.file = file;
    this.descriptor = openSync(file, 'r');
    const length = Number(new DataView(this.bytes(0, 8)).getBigUint64(0, true));
    this.start = 8 + length;
    this.entries = Object(jsonOrNothing(Buffer.from(this.bytes(8, length)).toString()));
  }

  /** A tensor, or some of its rows, as 32-bit floats. */
  read(name: string, firstRow = 0, rows?: number): Weights {
    const entry = this.entries[name];
    const format = entry && numberFormats[entry.dtype];
    if (!format)
      throw badInput(
        `${this.file} lacks ${name}. Use a Whisper model in Hugging Face's format, as openai/whisper-base is.`,
      );
    const [all = 1, ...rest] = entry.shape;
    const rowBytes = rest.reduce((product, size) => product * size, format.bytes);
    const count = Math.min(rows ?? all, all - firstRow);
    const position = this.start + entry.data_offsets[0] + firstRow * rowBytes;
    return { shape: [count, ...rest], values: format.decode(this.bytes(position, count * rowBytes)) };
  }

  private bytes(position: number, length: number): ArrayBuffer {
    if (position + length > fstatSync(this.descriptor).size)
      throw badInput(`${this.file} is cut short, or is no safetensors file. Download it again.`);
    const bytes = new Uint8Array(length);
    readSync(this.descriptor, bytes, 0, length, position);
    return bytes.buffer;
  }
}
