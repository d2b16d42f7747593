export const power = (decibels: number): number => 10 ** (decibels / 10);
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const highest = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

export const windowSeconds = 0.1;
/** Noise on an unused input is fainter than this, and anything louder is meant to be heard. */
export const clearlyHeard = power(-45);
/** What one input picks up of another is at least this much lower. */
export const crosstalk = power(-20);
/** Every seventh sample tells a window's power, high tones included. */
const stride = 7;

/** The power of each channel of a track in each window, and what the channels share. */
export class ChannelLevels {
  /** For each window, the mean square of each channel. */
  readonly windows: number[][] = [];
  /** For each window, the mean square of half the difference of the first two channels. */
  readonly sides: number[] = [];
  /** The channels that are in use, whatever follows. */
  readonly certain = new Set<number>();
  readonly channels: number;
  private readonly products: Float64Array;

  constructor(channels: number) {
    this.channels = channels;
    this.products = new Float64Array(channels * channels);
  }

  /** Takes a window of interleaved samples. */
  add(samples: Float32Array): void {
    const { channels, products } = this;
    const count = Math.ceil(samples.length / channels / stride);
    const powers: number[] = [];
    const sharedBefore = this.product(0, 1);
    for (let a = 0; a < channels; a += 1) {
      for (let b = a; b < channels; b += 1) {
        let product = 0;
        for (let at = 0; at < samples.length; at += stride * channels)
          product += (samples[at + a] as number) * (samples[at + b] as number);
        products[a * channels + b] = this.product(a, b) + product / count;
        if (a === b) powers.push(product / count);
      }
    }
    this.windows.push(powers);
    const [left = 0, right] = powers;
    this.sides.push(right === undefined ? 0 : (left + right - 2 * (this.product(0, 1) - sharedBefore)) / 4);
    const least = Math.max(clearlyHeard, crosstalk * highest(powers));
    for (const [channel, value] of powers.entries()) if (value > least) this.certain.add(channel);
  }

  product(a: number, b: number): number {
    return this.products[Math.min(a, b) * this.channels + Math.max(a, b)] ?? 0;
  }

  correlation(a: number, b: number): number {
    return this.product(a, b) / Math.sqrt(this.product(a, a) * this.product(b, b));
  }
}
