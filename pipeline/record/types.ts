import type { Result } from '../model/api-types.js';

/** What a recording is doing. */
export interface RecordStatus {
  phase: 'countdown' | 'recording' | 'finishing';
  /** Left of the countdown, or recorded so far. */
  seconds: number;
  /** The microphone's peak just now, in dBFS. */
  level?: number;
  droppedFrames: number;
}

/** What {@link record} did. */
export interface RecordResult extends Result {
  /** Frames that the machine was too busy to capture. Each is filled with the one before. */
  droppedFrames: number;
  /** With `clicks` or `keys`: the track beside the video, in its pixels. */
  pointerTrack?: string;
  /** With `keepRaw`: the whole desktop, and its pointer track. */
  raw?: { file: string; pointerTrack: string };
}
