import { perSecond } from '../../../media/probe/rate.js';
import { type VideoCodec, videoCodecs } from '../../../presets/formats.js';
import type { VideoSettings } from '../../../presets/preset.js';
import { secondsAt } from '../../model/timeline/timeline.js';
import { heartbeatFrames } from './decimate-filters.js';
import type { Format } from './format.js';

export interface Encoding {
  settings: VideoSettings;
  format: Format;
  threads: number;
  /** Set for each pass of two. */
  pass?: { number: 1 | 2; log: string };
  /** Its frames will sit between the source's own. */
  besideCopies?: boolean;
  /** Frames since the last keyframe was due, at the start. */
  phase?: number;
}

/** Browsers decode from the last keyframe when they seek, so busy stretches get one at least this often. */
const framesBetweenKeyframes = 300;

const qualityOf = ({ settings }: Encoding): number =>
  settings.quality ?? videoCodecs[settings.codec].quality?.usual ?? 0;

function rateControl(encoding: Encoding, byQuality: string[]): string[] {
  const { settings, pass } = encoding;
  const passing = pass && settings.codec !== 'hevc' ? ['-pass', `${pass.number}`, '-passlogfile', pass.log] : [];
  return settings.bitrate ? ['-b:v', `${settings.bitrate}`, ...passing] : byQuality;
}

function x264(encoding: Encoding): string[] {
  const parameters = [
    // Without reordering, and with fixed headers, chunks join without a seam.
    'bframes=0:stitchable=1:scenecut=0',
    // A scroll moves far in one frame; finding it saves more time than the search costs.
    'me=umh:merange=64',
    // These spend bits on grain and flat areas, at the expense of text.
    'psy=0:aq-mode=0:weightp=0',
    // Windows move by whole pixels, and what will stay on screen shows within a few frames.
    'subme=0:partitions=i4x4,i8x8:rc-lookahead=5',
    // Smoothing the edges of blocks also smooths those of letters.
    'deblock=-3,-3',
  ];
  // Left alone, x264 starves a frame that shows only briefly, which can erase a small change.
  if (!encoding.settings.bitrate) parameters.push(`qpmax=${Math.min(51, Math.ceil(qualityOf(encoding)) + 5)}`);
  // The source's headers nearly always have the number 0, and a decoder must keep both.
  if (encoding.besideCopies) parameters.push('sps-id=7');
  return [
    '-preset',
    'veryfast',
    ...rateControl(encoding, ['-crf', `${qualityOf(encoding)}`]),
    '-x264-params',
    parameters.join(':'),
  ];
}

function x265(encoding: Encoding): string[] {
  const { pass } = encoding;
  const parameters = `log-level=error:bframes=0:open-gop=0${pass ? `:pass=${pass.number}:stats=${pass.log}` : ''}`;
  return [
    '-preset',
    'veryfast',
    ...rateControl(encoding, ['-crf', `${qualityOf(encoding)}`]),
    '-x265-params',
    parameters,
  ];
}

const wholeQuality = (encoding: Encoding): string => `${Math.round(qualityOf(encoding))}`;

const optionsByCodec: Record<VideoCodec, (encoding: Encoding) => string[]> = {
  h264: x264,
  copy: x264,
  hevc: x265,
  vp8: (encoding) => [
    '-cpu-used',
    '4',
    '-auto-alt-ref',
    '0',
    ...rateControl(encoding, ['-crf', wholeQuality(encoding), '-b:v', '20M']),
  ],
  vp9: (encoding) => [
    ...['-cpu-used', '5', '-row-mt', '1', '-tune-content', '1', '-auto-alt-ref', '0', '-lag-in-frames', '0'],
    ...(encoding.pass ? [] : ['-deadline', 'realtime']),
    ...rateControl(encoding, ['-crf', wholeQuality(encoding), '-b:v', '0']),
  ],
  av1: (encoding) => ['-preset', '10', ...rateControl(encoding, ['-crf', wholeQuality(encoding)])],
  flv1: (encoding) => rateControl(encoding, ['-q:v', `${qualityOf(encoding)}`]),
  qtrle: () => [],
  gif: () => [],
  webp: (encoding) => ['-quality', `${100 - qualityOf(encoding)}`, '-compression_level', '2', '-pix_fmt', 'bgra'],
};

/** The most frames from one keyframe to the next. */
export function keyframeFrames(settings: VideoSettings, { rate, variable, segmented }: Format): number {
  // Flash players seek only to keyframes, and these codecs' decoders are the slow ones.
  const seconds =
    settings.keyframeInterval ?? ({ flv1: 3, qtrle: 3 }[settings.codec as string] || (segmented ? 6 : 30));
  // At a variable rate only a heartbeat frame is sure to exist, so the interval is a whole number of those.
  const step = variable ? heartbeatFrames(rate, seconds) : 1;
  return Math.max(1, Math.floor((seconds * perSecond(rate)) / step)) * step;
}

function keyframeOptions({ settings, format, phase = 0 }: Encoding): string[] {
  if (settings.codec === 'gif' || settings.codec === 'webp') return [];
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
  return [
    '-enc_time_base:v',
    `${rate.den}:${rate.num}`,
    ...Object.entries(flags).flatMap(([flag, tag]) => (tag ? [flag, tag] : [])),
  ];
}

export function encoderOptions(encoding: Encoding): string[] {
  const { settings, format, threads } = encoding;
  return [
    ...['-c:v', videoCodecs[settings.codec].encoder, '-threads', `${threads}`],
    ...optionsByCodec[settings.codec](encoding),
    ...keyframeOptions(encoding),
    ...frameOptions(format),
  ];
}

/** For a picture that another encode will read. Unchanged areas cost nothing, so a screen stays small. */
export function losslessOptions(format: Format): string[] {
  const encoder = format.pixels.matrix === 'rgb' ? 'libx264rgb' : 'libx264';
  return ['-c:v', encoder, '-threads', '1', '-preset', 'ultrafast', '-qp', '0', ...frameOptions(format)];
}
