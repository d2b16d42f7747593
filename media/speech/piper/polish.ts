const windowSeconds = 0.01;
/** In dB under the loudest window: what is still a sound of the sentence, and what counts for its level. */
const [audible, voiced] = [-40, -20];
/** Seconds that are kept before the first sound and after the last, and faded. */
const [lead, tail] = [0.02, 0.05];
const highestPeak = 0.89;

const power = (decibels: number): number => 10 ** (decibels / 10);

/** A sentence without the silence around it, at `level` dBFS or as near as its peaks allow. It is empty if all is silent. */
export function polish(samples: Float32Array, sampleRate: number, level: number): Int16Array {
  const width = Math.round(windowSeconds * sampleRate);
  const powers = Array.from(
    { length: Math.floor(samples.length / width) },
    (_, at) => samples.subarray(at * width, (at + 1) * width).reduce((sum, value) => sum + value * value, 0) / width,
  );
  const loudest = powers.reduce((most, each) => Math.max(most, each), 0);
  if (!(loudest > power(-80))) return new Int16Array();
  const isAudible = (each: number): boolean => each > loudest * power(audible);
  const [fadeIn, fadeOut] = [Math.round(lead * sampleRate), Math.round(tail * sampleRate)];
  const kept = samples.subarray(
    Math.max(0, powers.findIndex(isAudible) * width - fadeIn),
    (powers.findLastIndex(isAudible) + 1) * width + fadeOut,
  );
  const speech = powers.filter((each) => each > loudest * power(voiced));
  const mean = speech.reduce((sum, each) => sum + each, 0) / speech.length;
  const peak = kept.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const gain = 32_767 * Math.min(Math.sqrt(power(level) / mean), highestPeak / peak);
  return Int16Array.from(kept, (value, at) =>
    Math.round(value * gain * Math.min(1, at / fadeIn, (kept.length - 1 - at) / fadeOut)),
  );
}
