import { eased } from '../model/index.js';
import type { Ramp } from '../plan/index.js';

/** A ramp's gain, a share of the way through it. */
function gainAt({ start, end, curve }: Ramp, share: number): number {
  if (curve === 'eased') return start * (end / start) ** eased(share);
  const straight = start + (end - start) * share;
  return curve === 'power' ? Math.sin((Math.PI / 2) * straight) : straight;
}

/** Scales a block, which starts at sample `position` of the output, by a gain and by the ramps that touch it. */
export function applyGain(
  block: Float32Array,
  position: number,
  channels: number,
  gain: number,
  ramps: readonly Ramp[],
): void {
  const whole = { from: position, to: position + block.length / channels, start: gain, end: gain };
  for (const ramp of gain === 1 ? ramps : [whole, ...ramps]) {
    const { from, to } = ramp;
    for (let sample = Math.max(from, whole.from); sample < Math.min(to, whole.to); sample += 1) {
      const factor = gainAt(ramp, (sample - from) / (to - from));
      for (let at = (sample - position) * channels, left = channels; left > 0; at += 1, left -= 1)
        block[at] = (block[at] as number) * factor;
    }
  }
}
