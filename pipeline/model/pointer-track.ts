import type { Camera } from './camera/camera.js';
import type { Range } from './timeline/time.js';

export const mouseButtons = ['left', 'right', 'middle'] as const;
export const eventKinds = ['clicks', 'keys'] as const;
export const systems = ['linux', 'macos', 'windows'] as const;

export interface Click {
  time: number;
  x: number;
  y: number;
  button: (typeof mouseButtons)[number];
}

/** A shortcut or a named key, with its modifiers first: `['Ctrl', 'Shift', 'P']`. */
export interface KeyPress {
  time: number;
  keys: readonly string[];
}

/** What the user did, in the source's seconds and pixels, and in order of time. */
export interface InputEvents {
  clicks: readonly Click[];
  keys: readonly KeyPress[];
  /** When text was typed. The ranges are coarse, so that they tell neither a password's length nor its rhythm. */
  typing: readonly Range[];
}

/** `desktop` is the size of the video that the track belongs to. */
export interface PointerTrack extends Omit<Camera, 'mode'>, InputEvents {
  /** The events that were listened for, whether or not any came. Typing goes with `keys`. */
  recorded: readonly (typeof eventKinds)[number][];
  /** Where the events were recorded, which decides how modifiers are written. */
  system?: (typeof systems)[number];
}

export const noEvents = { recorded: [], clicks: [], keys: [], typing: [] } as const;
