import type { ContainerFacts } from '../../media/probe/facts.js';
import type { Source } from './job.js';

/** A Piper voice: a name in its catalogue, or the absolute path of a folder or an .onnx file. */
export interface VoiceSpec {
  model: { name: string } | { path: string };
  /** A name or a number, for a voice of several speakers. */
  speaker?: string;
  speed?: number;
  /** Where its user wrote it. */
  place?: string;
}

/** One sentence as a voice speaks it, with no silence around it. */
export interface SpokenSentence {
  audio: Source<ContainerFacts>;
  /** A BCP 47 tag. */
  language?: string;
}

/** In dBFS. Every sentence is brought to it. */
export const voiceLevel = -20;
