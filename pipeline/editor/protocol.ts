import type { Box, Size } from '../../media/geometry.js';
import type { MarkList } from '../edits/kind.js';
import type { Zoom } from '../edits/zoom/view.js';
import type { ClipSource } from '../model/job.js';
import type { Range } from '../model/timeline/time.js';
import type { Timeline } from '../model/timeline/timeline.js';

// What the server tells the page. Ranges and positions count frames of the timeline's grid, in the clip's own source.

export type { MarkList };

/** An item of one of a clip's lists of ranges. */
export interface Mark extends Range {
  list: MarkList;
  index: number;
  box?: Box;
  speed?: number;
  /** For a redaction, the frames that the build covers, which may be more than its range. */
  covers?: Range;
}

/** Something that a scan found. */
export interface FindingView extends Range {
  kind: string;
  hint: string;
  state: 'open' | 'covered' | 'dismissed';
  /** Its box and its seconds, by which a change names it. */
  box: Box;
  seconds: Range;
  /** Its place in the clip's `dismissed`, or -1. */
  dismissal: number;
  places: (Box & Range)[];
}

export interface ClipView extends Size {
  name: string;
  kind: ClipSource['kind'];
  /** Names its frames, thumbnails, waveform and video in URLs. */
  media: string;
  length: number;
  /** Seconds after a tick at which the source shows that tick's frame. */
  lateness: number;
  hasAudio: boolean;
  /** Keys whose values are edited as text. */
  settings: Partial<Record<SettingKey, string>>;
  crop?: Box;
  marks: Mark[];
  mutes: Range[];
  /** In seconds, as `zoomed` takes them. */
  zooms: Zoom[];
  tighten: boolean;
  /** What tightening shortens. Absent while that is being measured. */
  idle?: Range[];
  /** `index` is -1 for the clip's own `chapter`, and -2 and on for those of its steps. */
  chapters: { index: number; frame: number; title: string }[];
  /** Absent until the clip is scanned. `covers` are the boxes that its searches come to. */
  scan?: { findings: FindingView[]; covers: (Box & Range)[]; skipped: Range[] };
  cues: (Range & { text: string; cut: boolean })[];
}

export type SettingKey = 'from' | 'to' | 'duration' | 'card' | 'subtitle' | 'captions' | 'crop';

export interface ProjectView {
  /** Rises with each view, so that a late one is known. */
  serial: number;
  /** Stands for the file's content. A change names the one that it was made on. */
  revision: string;
  fileName: string;
  /** Why the file cannot be used. It is then left alone, and there is no `project`. */
  problem?: string;
  canUndo: boolean;
  canRedo: boolean;
  project?: { title?: string; timeline: Timeline; clips: ClipView[] };
}

export interface BuildStatus {
  state: 'running' | 'done' | 'failed' | 'cancelled';
  /** That of the file when the build began. */
  revision: string;
  fraction: number;
  messages: string[];
  links: { name: string; url: string }[];
}

export interface EditorStatus {
  build?: BuildStatus;
  /** Set while a scan runs, and after one has failed. */
  scan?: { fraction?: number; problem?: string };
  /** By `media`. `url` is set once there is a video that the browser can play. */
  videos: Record<string, { url?: string; fraction?: number; problem?: string }>;
}

/** The files under the project's folder that may be added. */
export interface AddableFiles {
  clips: string[];
  captions: string[];
}
