import type { AudioFacts, MediaFacts, Rate, VideoFacts } from './facts.js';
import { measureFrameTiming, perSecond } from './rate.js';
import type { Fields, Scan } from './scan.js';

type Stream = Scan['streams'][number];

/** A lead of audio this short is an encoder's delay, not part of the recording. */
const padding = 0.055;

const micro = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

function fraction(text: string | undefined): Rate {
  const [num, den] = (text ?? '').split(/[/:]/).map(Number);
  return num && den ? { num, den } : { num: 0, den: 1 };
}

const tickOf = ({ fields }: Stream): number => perSecond(fraction(fields.time_base));

export function videoStream({ streams }: Scan): Stream | undefined {
  const area = ({ fields }: Stream): number => Number(fields.width) * Number(fields.height) || 0;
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

export function audioStreams({ streams }: Scan): Stream[] {
  return streams.filter(
    ({ fields, track }) =>
      fields.codec_type === 'audio' && fields.codec_name && track.count > track.untimed && track.bytes > 0,
  );
}

export function audioStart(scan: Scan): number {
  return Math.min(...audioStreams(scan).map((stream) => stream.track.start * tickOf(stream)));
}

export function audioFacts(scan: Scan, origin: number): AudioFacts[] {
  return audioStreams(scan).map((stream) => {
    const { fields, track } = stream;
    const start = track.start * tickOf(stream);
    const end = (track.last + track.lastDuration) * tickOf(stream);
    return {
      index: Number(fields.index),
      codec: fields.codec_name ?? '',
      sampleRate: Number(fields.sample_rate),
      channels: Number(fields.channels),
      title: fields.title,
      start: micro(start - origin),
      end: micro(end - origin),
      bitrate: Math.round((track.bytes * 8) / Math.max(end - start, 0.001)),
    };
  });
}

function geometry(fields: Fields): Pick<VideoFacts, 'width' | 'height' | 'rotation' | 'pixelAspect'> {
  const rotation = (((Math.round(-Number(fields.rotation ?? 0)) % 360) + 360) % 360) + 0;
  const sideways = rotation % 180 === 90;
  const stored = perSecond(fraction(fields.sample_aspect_ratio)) || 1;
  const aspect = Math.abs(stored - 1) < 0.005 ? 1 : stored;
  const pixelAspect = sideways ? 1 / aspect : aspect;
  const [width = 0, height = 0] = (sideways ? [fields.height, fields.width] : [fields.width, fields.height]).map(
    Number,
  );
  return {
    width: pixelAspect === 1 ? width : 2 * Math.round((width * pixelAspect) / 2),
    height,
    rotation,
    pixelAspect,
  };
}

/** When the last frame stops showing, on the container's clock. */
function videoEnd(stream: Stream, demuxer: string, interval: number, constantRate: boolean): number {
  const { fields, track } = stream;
  const last = track.last * tickOf(stream);
  // A complete MP4's stated duration allows for edit lists and a held last frame, which its packets may not.
  const indexed = Number(fields.start_time) + Number(fields.duration);
  if (demuxer === 'mov' && Number(fields.nb_frames) <= track.count && indexed > last + 0.002) return indexed;
  const stated = track.lastDuration * tickOf(stream);
  return last + (constantRate || stated <= 0.002 ? Math.max(stated, interval) : stated);
}

function containerOf({ format, head }: Scan, demuxer: string): string {
  if (demuxer === 'mov') return !format.major_brand || format.major_brand.startsWith('qt') ? 'mov' : 'mp4';
  if (demuxer !== 'matroska') return demuxer;
  return head.includes('webm') ? 'webm' : 'mkv';
}

const isCutShort = ({ log }: Scan): boolean =>
  /ended prematurely|partial file|Packet corrupt|truncat|exceeds containing master|error reading header/i.test(log);

function remarksOn(scan: Scan, used: Stream[], duration: number, origin: number): string[] {
  const length = `${duration.toFixed(2)} s`;
  const stated = Number(scan.format.duration);
  const remarks: string[] = [];
  if (isCutShort(scan)) {
    const of = stated > duration + 0.5 ? ` of ${stated.toFixed(2)} s` : '';
    remarks.push(`is cut short, as when a recorder crashes. The ${length}${of} that it holds are used.`);
  } else if (!(stated > 0)) remarks.push(`does not state its length. It holds ${length}.`);
  else if (Math.min(Math.abs(stated - duration), Math.abs(stated - origin - duration)) > 1) {
    remarks.push(`states a length of ${stated.toFixed(2)} s, but holds ${length}. What it holds is used.`);
  }
  const unused = scan.streams.filter((stream) => !used.includes(stream) && stream.track.count > 0);
  const names = unused.map(({ fields }) => {
    const kind = fields.attached_pic === '1' ? 'cover art' : fields.codec_type;
    return `${fields.index} (${kind ?? 'unknown'})`;
  });
  if (names.length > 0) remarks.push(`has streams that are left out: ${names.join(', ')}.`);
  return remarks;
}

export const demuxerOf = (scan: Scan): string => scan.format.format_name?.split(',')[0] ?? '';

/** Works out what a player would show, from the packets rather than from what the headers claim. */
export function interpret(scan: Scan, stream: Stream, bytes: number): MediaFacts {
  const { fields, track } = stream;
  const demuxer = demuxerOf(scan);
  const tick = tickOf(stream);
  const stamps = [...new Set(track.times)].sort((a, b) => a - b).map((pts) => pts * tick);
  const { start: first, ...timing } = measureFrameTiming(stamps, fraction(fields.r_frame_rate));
  const fps = perSecond(timing.rate);

  // The clock starts a whole number of frames before the video, so that frames fall on ticks and stay in sync.
  const lead = first - audioStart(scan);
  const origin = micro(lead <= padding ? first : first - (timing.regular ? Math.ceil(lead * fps - 0.05) / fps : lead));
  const audio = audioFacts(scan, origin);
  const end = stamps.length > 0 ? micro(videoEnd(stream, demuxer, 1 / fps, timing.constantRate) - origin) : 0;
  // Encoders fill up their last block of audio, which does not make the recording longer.
  const duration = Math.max(end, ...audio.map((track) => (track.end - end > 2100 / track.sampleRate ? track.end : 0)));
  const jumps = track.back * tick > 0.5 || (demuxer.startsWith('mpeg') && track.forward * tick > 10);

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
      packets: track.count,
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
    remarks: remarksOn(scan, [stream, ...audioStreams(scan)], duration, origin),
  };
}
