import { losslessEncoder } from '../../../media/ffmpeg/lossless.js';
import { perSecond } from '../../../media/probe/rate.js';
import { type VideoSettings, videoCodecs } from '../../../presets/index.js';
import { secondsAt } from '../../model/index.js';
import { heartbeatFrames } from './decimate-filters.js';
import { videoEncoders } from './encoders/by-codec.js';
import type { Encoding } from './encoders/encoder.js';
import { type Format, timeBase } from './format.js';

/** Browsers decode from the last keyframe when they seek, so busy stretches get one at least this often. */
const framesBetweenKeyframes = 300;

/** The most frames from one keyframe to the next. */
export function keyframeFrames(settings: VideoSettings, { rate, variable, segmented }: Format): number {
  const { keyframeSeconds } = videoEncoders[settings.codec];
  const usual = segmented ? 6 : 30;
  const seconds = settings.keyframeInterval ?? (typeof keyframeSeconds === 'number' ? keyframeSeconds : usual);
  // At a variable rate only a heartbeat frame is sure to exist, so the interval is a whole number of those.
  const step = variable ? heartbeatFrames(rate, seconds) : 1;
  return Math.max(1, Math.floor((seconds * perSecond(rate)) / step)) * step;
}

function keyframeOptions({ settings, format, phase = 0 }: Encoding): string[] {
  if (videoEncoders[settings.codec].keyframeSeconds === 'none') return [];
  const frames = keyframeFrames(settings, format);
  const byCount = ['-g', `${Math.min(frames, framesBetweenKeyframes)}`];
  if (!format.variable && !format.segmented) return byCount;
  const [interval, elapsed] = [frames, phase].map((count) => secondsAt(count, format.rate).toFixed(6));
  return [...byCount, '-force_key_frames', `expr:gte(t+${elapsed},n_forced*${interval}-0.001)`];
}

function frameOptions({ tags, rate }: Format): string[] {
  const flags = {
    '-color_range': tags.range,
    '-colorspace': tags.matrix,
    '-color_primaries': tags.primaries,
    '-color_trc': tags.transfer,
  };
  return [...timeBase({ rate }), ...Object.entries(flags).flatMap(([flag, tag]) => (tag ? [flag, tag] : []))];
}

export function encoderOptions(encoding: Encoding): string[] {
  const { settings, format, threads } = encoding;
  return [
    ...['-c:v', videoCodecs[settings.codec].encoder, '-threads', `${threads}`],
    ...videoEncoders[settings.codec].options(encoding),
    ...keyframeOptions(encoding),
    ...frameOptions(format),
  ];
}

/** For chunks that another encode will read. With a `quantizer` they are only nearly lossless. */
export function losslessOptions(format: Format, quantizer?: number): string[] {
  return [...losslessEncoder(format.pixels.matrix === 'rgb', quantizer), '-threads', '1', ...frameOptions(format)];
}
