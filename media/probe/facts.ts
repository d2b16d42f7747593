/** A frame rate as an exact fraction. */
export interface Rate {
  num: number;
  den: number;
}

/** Times are seconds on the recording's own clock, which starts at 0 where a player starts. */
export interface Keyframe {
  time: number;
  /** When it is decoded, which is what most indexes store. */
  decodeTime: number;
  /** Its place among the frames and among the packets, hidden ones too, and the bytes of video before it. */
  frame: number;
  packet: number;
  offset: number;
}

export interface Colour {
  matrix?: string;
  range?: string;
  primaries?: string;
  transfer?: string;
}

export interface VideoFacts {
  index: number;
  codec: string;
  profile: string;
  /** As displayed: after rotation, in square pixels. */
  width: number;
  height: number;
  rotation: number;
  /** How much wider than tall an upright pixel is. */
  pixelAspect: number;
  pixelFormat: string;
  colour: Colour;
  /** The usual rate, measured from the packets. */
  rate: Rate;
  fps: number;
  /** Every frame starts on a tick of `rate`, though some may be held for several. */
  regular: boolean;
  constantRate: boolean;
  /** Frames are stored in another order than they show. */
  reordered: boolean;
  end: number;
  packets: number;
  bytes: number;
  bitrate: number;
  /** When each frame appears, in order. */
  times: number[];
  keyframes: Keyframe[];
}

export interface AudioFacts {
  index: number;
  codec: string;
  sampleRate: number;
  channels: number;
  title?: string;
  start: number;
  end: number;
  bitrate: number;
}

export interface ContainerFacts {
  demuxer: string;
  /** The container's timestamp at which the recording's own clock reads 0. */
  origin: number;
  duration: number;
  audio: AudioFacts[];
}

export interface MediaFacts extends ContainerFacts {
  container: string;
  bytes: number;
  video: VideoFacts;
  /** Timestamps are missing or start again, so the file must be rewrapped before it can be cut. */
  brokenClock: false | 'missing' | 'jumps';
  /** The file ends in the middle of its data. */
  cutShort: boolean;
  /** Notes about the file. Each continues a sentence that starts with the file's name. */
  remarks: string[];
}
