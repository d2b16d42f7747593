import { languageTag } from '../text/language.js';
import { displayTraits, geometry } from './display.js';
import type { AudioFacts, MediaFacts } from './facts.js';
import { chaptersOf, dateOf, textStreams } from './metadata.js';
import { fraction, lastingTimes, measureFrameTiming, perSecond } from './rate.js';
import { isCutShort, remarksOn } from './remarks.js';
import type { Scan, ScannedStream } from './scan.js';
import type { Fields } from './track.js';

/** A lead of audio this short is an encoder's delay, not part of the recording. */
const padding = 0.055;

const micro = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

const tickSeconds = ({ fields }: ScannedStream): number => perSecond(fraction(fields.time_base));

export function videoStream({ streams }: Scan): ScannedStream | undefined {
  const area = ({ fields }: ScannedStream): number => Number(fields.width) * Number(fields.height) || 0;
  const moving = streams.filter(
    ({ fields, track }) =>
      fields.codec_type === 'video' &&
      fields.attached_pic !== '1' &&
      fields.timed_thumbnails !== '1' &&
      track.count > 0,
  );
  // A cover image may come without its mark, and be larger than the video.
  return moving.sort((a, b) => Number(b.track.count > 1) - Number(a.track.count > 1) || area(b) - area(a))[0];
}

export function audioStreams({ streams }: Scan): ScannedStream[] {
  return streams.filter(
    ({ fields, track }) =>
      fields.codec_type === 'audio' && fields.codec_name && track.count > track.untimed && track.bytes > 0,
  );
}

export function audioStart(scan: Scan): number {
  return Math.min(...audioStreams(scan).map((stream) => stream.track.start * tickSeconds(stream)));
}

/** In MP4, a packet's duration only follows from the timestamps, so samples are counted where a packet holds a fixed number. */
function sampleSeconds(stream: ScannedStream): number {
  const { fields, track } = stream;
  const rate = Number(fields.sample_rate);
  const pcmBits = Number(/^pcm_[suf](\d+)/.exec(fields.codec_name ?? '')?.[1]);
  if (pcmBits) return (8 * track.bytes) / pcmBits / Number(fields.channels) / rate;
  if (fields.codec_name === 'aac' && fields.profile === 'LC') return (track.shown * 1024) / rate;
  if (fields.codec_name === 'mp3') return (track.shown * (rate >= 32000 ? 1152 : 576)) / rate;
  return track.played * tickSeconds(stream);
}

export function audioFacts(scan: Scan, origin: number): AudioFacts[] {
  return audioStreams(scan).map((stream) => {
    const { fields, track } = stream;
    const start = track.start * tickSeconds(stream);
    const end = (track.last + track.lastDuration) * tickSeconds(stream);
    return {
      index: Number(fields.index),
      codec: fields.codec_name ?? '',
      profile: fields.profile,
      sampleRate: Number(fields.sample_rate),
      channels: Number(fields.channels),
      title: fields.title,
      start: micro(start - origin),
      end: micro(end - origin),
      sampleSeconds: micro(sampleSeconds(stream)),
      ...(track.skips && { skips: true }),
      bitrate: Math.round((track.bytes * 8) / Math.max(end - start, 0.001)),
    };
  });
}

const keyframeBytes = ({ bytes, sizes, keyframes }: ScannedStream['track']): number =>
  Math.round(sizes.reduce((left, size) => left - size, bytes) / Math.max(1, keyframes.length));

/** When the last frame stops showing, on the container's clock. */
function videoEnd(stream: ScannedStream, scan: Scan, interval: number, constantRate: boolean): number {
  const { fields, track } = stream;
  const last = track.last * tickSeconds(stream);
  // A complete MP4's stated duration allows for edit lists and a held last frame, which its packets may not.
  const indexed = Number(fields.start_time) + Number(fields.duration);
  // Fragments have no count of frames, and their duration may be counted from 0 instead of from their start.
  const complete = fields.nb_frames
    ? Number(fields.nb_frames) <= track.count
    : !constantRate && Number(fields.start_time) < 0.5 && !isCutShort(scan);
  if (demuxerName(scan) === 'mov' && complete && indexed > last + 0.002) return indexed;
  const stated = track.lastDuration * tickSeconds(stream);
  return last + (constantRate || stated <= 0.002 ? Math.max(stated, interval) : stated);
}

function containerOf({ format, head }: Scan, demuxer: string): string {
  if (demuxer === 'mov') return !format.major_brand || format.major_brand.startsWith('qt') ? 'mov' : 'mp4';
  if (demuxer !== 'matroska') return demuxer;
  return head.includes('webm') ? 'webm' : 'mkv';
}

export const demuxerName = (scan: Scan): string => scan.format.format_name?.split(',')[0] ?? '';

/** About twice what H.264 takes to say that a frame of this size has not changed. */
const repeatBytes = ({ width, height }: Fields): number => 40 + (Number(width) * Number(height)) / 19_000;

/** The frames that cover a lead of audio. What is left over by less than a block of AAC is the encoder's delay. */
function leadInFrames(lead: number, fps: number): number {
  const whole = Math.floor(lead * fps + 0.05);
  return lead - whole / fps > 0.035 ? whole + 1 : whole;
}

/** Works out what a player would show, from the packets rather than from what the headers claim. */
export function interpret(scan: Scan, stream: ScannedStream, bytes: number): MediaFacts {
  const { fields, track } = stream;
  const demuxer = demuxerName(scan);
  const tick = tickSeconds(stream);
  const stamps = [...new Set(track.times)].sort((a, b) => a - b).map((pts) => pts * tick);
  const { start: first, ...timing } = measureFrameTiming(stamps, fraction(fields.r_frame_rate));
  const fps = perSecond(timing.rate);

  // The clock starts a whole number of frames before the video, so that frames fall on ticks and stay in sync.
  const lead = first - audioStart(scan);
  const origin = micro(lead <= padding ? first : first - (timing.regular ? leadInFrames(lead, fps) / fps : lead));
  const audio = audioFacts(scan, origin);
  const end = stamps.length > 0 ? micro(videoEnd(stream, scan, 1 / fps, timing.constantRate) - origin) : 0;
  // Encoders fill up their last block of audio, which does not make the recording longer.
  const duration = Math.max(end, ...audio.map((track) => (track.end - end > 2100 / track.sampleRate ? track.end : 0)));
  const skipped = track.times.length - lastingTimes(stamps).length;
  const jumps =
    track.restarts.length > 0 || track.back * tick > 0.5 || (demuxer.startsWith('mpeg') && track.forward * tick > 10);

  return {
    demuxer,
    container: containerOf(scan, demuxer),
    bytes,
    origin,
    duration,
    video: {
      index: Number(fields.index),
      codec: fields.codec_name ?? '',
      profile: fields.profile ?? '',
      ...geometry(fields),
      ...displayTraits(fields),
      pixelFormat: fields.pix_fmt ?? '',
      colour: {
        matrix: fields.color_space,
        range: fields.color_range,
        primaries: fields.color_primaries,
        transfer: fields.color_transfer,
      },
      ...timing,
      fps,
      end,
      reordered: track.times.some((pts, index) => pts < (track.times[index - 1] ?? pts)),
      busyFrames: track.sizes.filter((size) => size > repeatBytes(fields)).length,
      medianBytes: Float64Array.from(track.sizes).sort()[track.sizes.length >> 1],
      keyframeBytes: keyframeBytes(track),
      packets: track.count,
      hidden: track.count - track.shown,
      overlapping: track.overlaps > 0,
      bytes: track.bytes,
      bitrate: Math.round((track.bytes * 8) / Math.max(end, 0.001)),
      times: stamps.map((time) => micro(time - origin)),
      keyframes: track.keyframes.map(({ pts, dts, ...place }) => ({
        time: micro(pts * tick - origin),
        decodeTime: micro(dts * tick - origin),
        ...place,
      })),
    },
    audio,
    brokenClock: track.untimed > 0 ? 'missing' : jumps && 'jumps',
    cutShort: isCutShort(scan),
    lacksLength: !(Number(scan.format.duration) > 0),
    textStreams: textStreams(scan).map((each) => ({
      index: Number(each.fields.index),
      codec: each.fields.codec_name ?? '',
      language: languageTag(each.fields.language),
    })),
    chapters: chaptersOf(scan, origin, duration),
    date: dateOf(scan),
    remarks: remarksOn(scan, [stream, ...audioStreams(scan), ...textStreams(scan)], { duration, origin, skipped }),
  };
}
