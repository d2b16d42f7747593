// The types that many of the library's functions share. A caller needs no Node typings to compile against them.

/** How far a command has come. */
export interface Progress {
  /** From 0 to 1. It never goes back. */
  fraction: number;
  /** An estimate, absent until there is enough to go by. */
  secondsLeft?: number;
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

/** A stretch of a source and where it plays in an output, in seconds. */
export interface Segment {
  source: string;
  from: number;
  to: number;
  at: number;
  duration: number;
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
  /** Absent in a dry run. */
  bytes?: number;
  segments: Segment[];
  /** In a dry run, the arguments of the ffmpeg commands that encode and join. They are for reading, and will change. */
  commands?: string[][];
}

/** What a function that writes video did. */
export interface Result {
  outputs: OutputResult[];
  /** For each tightened clip, the ranges that were shortened, written as `cut` takes them. */
  tightened?: { source: string; ranges: string[]; speed?: number }[];
  /** What was changed or left out without being asked for. */
  notes: string[];
}
