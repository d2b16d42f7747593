import type { Box } from '../../media/geometry.js';
import type { PointerTrack } from './pointer-track.js';
import type { Range } from './timeline/time.js';

export interface TakenStep extends Range {
  /** For a step that lingers: its element's box, in order of time, for as long as something may be drawn at it. */
  places: (Box & Range)[];
}

/** Something that was watched for, and where it showed. It holds no text of the page but the hint. */
export interface PageFinding {
  /** The selector, or a hash of the text, that found it. Neither is set for a secret. */
  css?: string;
  textHash?: string;
  /** For text: the kind of match as the scan names it, its first few characters, and its length. */
  kind?: string;
  hint?: string;
  length?: number;
  places: (Box & Range)[];
}

/** What is known of a video that we made in a browser, in its seconds and pixels. */
export interface BrowserTake {
  track: PointerTrack;
  /** One for each of the tour's `steps`. */
  steps: TakenStep[];
  /** The selectors that were followed. A take that is not up to date may lack some. */
  followed: string[];
  findings: PageFinding[];
}
