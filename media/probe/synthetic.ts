import type { AudioFacts, MediaFacts, VideoFacts } from './facts.js';
import { perSecond } from './rate.js';

type Known = Pick<VideoFacts, 'codec' | 'width' | 'height' | 'rate' | 'times' | 'end'> & Partial<VideoFacts>;

/** Facts for a video that is not probed, with defaults for whatever is not given. */
export function syntheticFacts(container: string, known: Known, audio: AudioFacts[] = []): MediaFacts {
  const video: VideoFacts = {
    ...{ index: 0, profile: '', rotation: 0, pixelAspect: 1, pixelFormat: 'yuv420p', colour: {}, keyframes: [] },
    ...{ fps: perSecond(known.rate), regular: true, constantRate: false, reordered: false },
    ...{ packets: known.times.length, bytes: 0, bitrate: 0 },
    ...known,
  };
  const whole = { brokenClock: false as const, cutShort: false, remarks: [] };
  return { demuxer: container, container, origin: 0, duration: video.end, bytes: video.bytes, video, audio, ...whole };
}
