import type { Target } from '../../media/browser/target.js';
import type { Size } from '../../media/geometry.js';

export type { Target };

/** `env` names a variable, which is read only while the take is made. */
export type Typed = { text: string } | { env: string };

/** Times are seconds, and distances are CSS pixels. Files are absolute. */
export type Action =
  | { kind: 'goto'; url: string }
  | { kind: 'click'; target: Target; button?: 'right'; double?: boolean }
  | { kind: 'hover'; target: Target }
  /** With a target, it replaces what the field holds. Without, it goes on at the caret. */
  | { kind: 'type'; target?: Target; value: Typed }
  /** Each chord as a pointer track names it, such as `['Ctrl', 'K']`. `Mod` is Meta on macOS, and Ctrl elsewhere. */
  | { kind: 'press'; chords: string[][] }
  /** Without a target, it is the list that has this option. */
  | { kind: 'select'; target?: Target; option: string }
  /** It has a target or a distance, which is infinite for the top or the bottom. */
  | { kind: 'scroll'; target?: Target; by?: number }
  | { kind: 'drag'; target: Target; to: Target | { x: number; y: number } }
  /** Without a target, it is the page's one file field. */
  | { kind: 'upload'; target?: Target; files: string[] }
  | { kind: 'wait'; seconds: number }
  /** `brief` only waits for it, and leaves no time to read. */
  | { kind: 'expect'; target: Target; gone?: boolean; brief?: boolean }
  | { kind: 'script'; file: string };

export type TourStep = Action & {
  /** Where it is written. Not part of a take's key. */
  at: { file: string; line?: number; place: string };
  timeout?: number;
  /** The answer to an alert, confirm or prompt that the step opens. By default it is accepted. */
  dialog?: { accept: boolean; text?: string };
  /** Set where something is drawn at its element: the least time for which that must show. */
  linger?: number;
};

/** What a take must find the places of, for redaction. */
export interface Watched {
  css: string[];
  texts: string[];
  secrets: boolean;
}

/** A browser's script. */
export interface Tour {
  /** Where `browser` is written. */
  at: TourStep['at'];
  /** The first page: an http or https URL, or a local file, with any query or fragment in `suffix`. */
  page: { url: string } | { file: string; suffix?: string };
  /** A command line that runs the app. */
  start?: string;
  /** The project's folder. */
  folder: string;
  /** The files whose change calls for a new take. Without them, every build takes it again. */
  depends?: string[];
  /** In CSS pixels. The video is `scale` times as large. */
  size: Size;
  scale: number;
  fps: number;
  dark?: boolean;
  locale?: string;
  /** What the page takes for the time at its start, in ISO 8601. */
  date?: string;
  /** How long a step waits for its element, unless it says otherwise. */
  timeout: number;
  setup: TourStep[];
  steps: TourStep[];
  watched: Watched;
}
