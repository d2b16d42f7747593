import type { Time, TimeRange } from './api-types.js';

/** Text such as `40,300,420x24` or `40,300,420x24@5:00-5:20`, or the same as keys. */
type TimedBox = string | { x: number; y: number; width: number; height: number; from?: Time; to?: Time };

/** The edits of one recording, named as a clip's keys in a project. Times are in the source's own time, and boxes in its pixels. */
export interface ClipOptions {
  from?: Time;
  /** A time, or `end`. */
  to?: Time;
  /** How much to keep from `from` on, instead of `to`. */
  duration?: Time;
  /** Ranges to remove. They may overlap, and come in any order. */
  cut?: TimeRange[];
  /** A LosslessCut `.llc`, a CSV or TSV of ranges to keep, or an MPlayer `.edl`. */
  cutList?: string;
  /** A factor from 0.1 to 100, or ranges with their own, such as `4@7:00-9:00`. Pitch is kept. */
  speed?: number | string | (string | { speed: number; from?: Time; to?: Time })[];
  /** Shorten the stretches that are silent and still, except in `keep`. The other settings are those of `tighten()`. */
  tighten?: boolean | { pause?: Time; readingPause?: Time; speed?: number; threshold?: number; keep?: TimeRange[] };
  /** The sound tracks to use, counted from 1. By default all are mixed. */
  audioTracks?: number[];
  /** Ranges to silence. */
  mute?: TimeRange[];
  /** A change of level in dB, from -60 to 30. */
  volume?: number | string;
  /** A file whose sound is used instead of the recording's. */
  narration?: string;
  /** Words for a voice to speak, from the start or at these times. The picture waits for them, and they become captions. */
  say?: string | (string | { at?: Time; text: string })[];
  /** A Piper voice's name, folder or `.onnx` file. `speaker` is for a voice that has several. */
  voice?: string | { name?: string; speaker?: string | number; speed?: number };
  /** How the voice says each of these words, as a table or as texts such as `SQL=sequel`. */
  pronounce?: Record<string, string> | string[];
  /** Text such as `0,0,1280x720`. */
  crop?: string;
  /** The camera for a take that was recorded with `keepRaw`, with its box if that is not the take's own. */
  mouse?: 'fixed' | 'stretch' | 'follow';
  region?: string;
  /** The pointer track, if it is not beside the recording. */
  pointerTrack?: string;
  /** Draw a ripple at each click in the pointer track. */
  clicks?: boolean;
  /** Show its shortcuts as key caps. */
  keys?: boolean;
  /** Boxes to black out, or what to find on screen and black out as it moves. */
  redact?: (TimedBox | (({ find: 'secrets' } | { text: string }) & { within?: string; from?: Time; to?: Time }))[];
  /** Findings of a scan that are no secrets. */
  dismissed?: TimedBox[];
  /** Boxes or words on screen to move in on, or `auto` for clicks and typing. `ease` is how long the move takes. */
  zoom?:
    | 'auto'
    | (
        | TimedBox
        | (Exclude<TimedBox, string> & { ease?: Time })
        | { on: string; within?: string; nth?: number; scale?: number; from?: Time; to?: Time; ease?: Time }
      )[];
  /** Labels, outlines, spotlights, blurs and images. A blur can be undone, so use `redact` for secrets. */
  callouts?: Callout[];
  /** The length of a fade at both ends, or at one. */
  fade?: Time;
  fadeIn?: Time;
  fadeOut?: Time;
  /** Stills of the frame at a time or at the `end`, as keys or as text such as `2@0:12`. */
  hold?: (string | { at: Time; duration: Time })[];
  /** The length of a crossfade from the clip before. */
  transition?: Time;
  /** A video to show in a corner, with its sound mixed in. `offset` is the recording's time at which it starts. */
  webcam?:
    | string
    | {
        file: string;
        offset?: Time;
        corner?: 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right';
        shape?: 'round' | 'square';
        /** A share of the picture's shorter side. */
        size?: number | string;
        mirror?: boolean;
        volume?: number | string;
        mute?: boolean;
      };
  /** A file of captions or of words, or `auto` to make them from the speech. They follow the cuts into a subtitle track. */
  captions?: string;
  /** The title of a chapter that starts with the recording. */
  chapter?: string;
  /** A file of lines such as `0:00 Intro`, or a list. */
  chapters?: string | { at: Time; title: string }[];
}

/** Something drawn at a box, or `on` words on screen. As text it is `outline 40,300,420x24@20-24` or `label Save here 840,60,120x32`. */
type Callout =
  | string
  | (({ label: string; side?: 'below' | 'above' | 'right' | 'left' } | { image: string } | Marking) & {
      box?: TimedBox;
      on?: string;
      /** Which match of `on`: the one in this box, or the nth in reading order. */
      within?: string;
      nth?: number;
      from?: Time;
      to?: Time;
      /** For a label or an outline, in place of the style's accent. */
      colour?: string;
    });

type Marking = { outline: TimedBox | true } | { spotlight: TimedBox | true } | { blur: TimedBox | true };
