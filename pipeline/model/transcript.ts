import type { Word } from './word-breaks.js';

/** How speech is recognised. `model` is a name, or an absolute folder. */
export interface SpeechSettings {
  model?: string;
  /** A BCP 47 tag. By default it is detected. */
  language?: string;
  terms?: readonly string[];
}

/** What is said in one source of a clip's sound, unedited and in order, on that source's clock. */
export interface Transcript {
  /** Absent until the speech is recognised. */
  words?: Word[];
  language?: string;
  /** It is of the webcam's sound, and not of the recording's or the narration. */
  webcam?: boolean;
}

/** What stands in captions for a secret. */
export const maskText = '[redacted]';
