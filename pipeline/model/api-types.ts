// The types that many of the library's functions share. A caller needs no Node typings to compile against them.

/** Seconds, or text such as `1:30`, `01:01:30.250`, `1m30s` or `500ms`. */
export type Time = number | string;

/** A half-open range: text such as `3:10-3:25` or `14:00-end`, or its two times. */
export type TimeRange = string | { from: Time; to: Time };

/** How far a command has come. */
export interface Progress {
  /** From 0 to 1. It never goes back. */
  fraction: number;
  /** An estimate, absent until there is enough to go by. */
  secondsLeft?: number;
  /** Present while a model is being downloaded, which `fraction` does not count. `done` and `total` are bytes. */
  download?: { name: string; done: number; total: number };
}

/** Options that every long-running function takes. */
export interface RunOptions {
  /** Stops the work. The promise then rejects with the code `interrupted`, and no unfinished file is left. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Gets each note as it arises. The result holds them all as well. */
  onNote?: (note: string) => void;
}

/** Options of every function that writes files. */
export interface WriteOptions extends RunOptions {
  /** Replace a file that screencast did not write. A source is never replaced. */
  force?: boolean;
  /** Check and plan everything, and write nothing. */
  dryRun?: boolean;
}

/** Options of every function that takes a preset and converts. They adjust that preset. */
export interface OutputOptions {
  /** A limit in pixels. The picture keeps its shape, and is never enlarged. */
  width?: number;
  /** A limit, like `width`. */
  height?: number;
  fps?: number;
  /** On the encoder's own scale: lower is better. */
  quality?: number;
  /** How much time to spend on making the file small; `balanced` by default. */
  effort?: 'fast' | 'balanced' | 'small';
  /** Leave the sound out. */
  noAudio?: boolean;
  /** In LUFS, such as -16. */
  loudness?: number;
}

/** Options of every function that reads users' text files. */
export interface TextFileOptions {
  /** The code page of those that are not Unicode, such as `windows-1250`. By default it is detected, where that is sure. */
  encoding?: string;
}

/** Options of every function that can recognise speech. */
export interface SpeechOptions {
  /** A Whisper model's name, such as `small`, or its folder. */
  model?: string;
  /** The language that is spoken, such as `de`. By default it is detected. */
  language?: string;
  /** Names as they must be spelt, such as `kubectl`. */
  terms?: string[];
}

/** A stretch of a source and where it plays in an output, in seconds. */
export interface Segment {
  source: string;
  from: number;
  to: number;
  at: number;
  duration: number;
  /** It is a still of one frame. */
  held?: true;
}

/** One step of a dry run's plan. Kinds, keys and commands are for reading, and will change. */
export interface PlannedStep {
  kind: string;
  /** The cache key of what it writes, or the output's path. */
  key: string;
  /** The keys of the steps that it waits for. */
  inputs: string[];
  description: string;
  /** Its result is there already, so it will not run. */
  cached: boolean;
  /** ffmpeg's arguments. For a step that tries and measures, they are those of its first try. */
  commands: string[][];
  /** What a step that searches for a size chooses among. */
  trials?: { description: string; commands: string[][] }[];
}

/** One video that was written, found up to date, or planned. */
export interface OutputResult {
  file: string;
  preset: string;
  status: 'written' | 'unchanged' | 'planned';
  /** Seconds. */
  duration: number;
  width: number;
  height: number;
  fps: number;
  /** Absent while it is only planned. */
  bytes?: number;
  segments: Segment[];
  /** In a dry run, the steps that make it. One that an earlier output needs too is listed there. */
  steps?: PlannedStep[];
  /** In a dry run, the commands of those steps. */
  commands?: string[][];
}

/** What a function that writes video did. */
export interface Result {
  outputs: OutputResult[];
  /** For each tightened clip, the ranges that were shortened, written as `cut` takes them. */
  tightened?: { source: string; ranges: string[]; speed?: number }[];
  /** For each clip with `zoom: auto`, the zooms that were chosen, written as `zoom` takes them. */
  zoomed?: {
    source: string;
    zoom: { x: number; y: number; width: number; height: number; from: number; to: number | 'end'; ease: number }[];
  }[];
  /** What was changed or left out without being asked for. */
  notes: string[];
}
