import type { AudioCodec, Container, Effort, PixelFormat, VideoCodec } from './formats.js';

/** How a preset encodes the video. Whatever is left out follows the source. */
export interface VideoSettings {
  codec: VideoCodec;
  width?: number;
  height?: number;
  maxWidth?: number;
  maxHeight?: number;
  /** `never` turns a video too large for the frame into an error. */
  scale?: 'fit' | 'never';
  fps?: number;
  maxFps?: number;
  /** `variable` stores only the frames that differ from the one before. */
  frameRate?: 'constant' | 'variable';
  /** On the encoder's own scale: lower is better. */
  quality?: number;
  /** How much time the encoder spends on making the file small; `balanced` by default. */
  effort?: Effort;
  /** Bits a second. */
  bitrate?: number;
  passes?: number;
  pixelFormat?: PixelFormat;
  /** The most seconds between keyframes. */
  keyframeInterval?: number;
}

/** How a preset encodes the audio. Whatever is left out follows the source. */
export interface AudioSettings {
  codec: AudioCodec;
  sampleRate?: number;
  channels?: number;
  /** Bits a second. */
  bitrate?: number;
}

/** A complete, valid preset, with all that it inherits filled in. */
export interface Preset {
  version: 1;
  name: string;
  description?: string;
  container: Container;
  video: VideoSettings;
  audio: AudioSettings | 'none';
}
