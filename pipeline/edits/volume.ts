import { gain } from './fields.js';
import { clipKey, defineEdit } from './kind.js';

declare module '../model/edit.js' {
  interface Edits {
    volume: { decibels: number };
  }
}

/** Holds peaks at -1 dBFS, so that a raised level cannot clip. */
const limiter = 'alimiter=limit=0.89:attack=2:level=0';

export const volume = defineEdit('volume', {
  keys: { volume: clipKey(gain, '--volume <dB>', 'make the sound this much louder, or quieter with a minus') },
  onStills: true,
  read: (written) => (written.volume ? [{ decibels: written.volume }] : []),
  check: null,
  time: null,
  video: null,
  audio: ([{ decibels }]) => ({
    gain: decibels,
    filters: [`volume=${decibels}dB`, ...(decibels > 0 ? [limiter] : [])],
  }),
  protects: null,
  lane: null,
});
