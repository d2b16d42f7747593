import { runTool } from '../ffmpeg/process.js';
import { readBytes } from '../files/paths.js';

/** Containers that hold their own data. Playlists and scripts, which open other files, are left out. */
const demuxers =
  'mov,matroska,flv,live_flv,avi,mpegts,mpeg,asf,ogg,nut,gif,apng,mxf,dv,swf,rm,wtv,ivf,yuv4mpegpipe,h264,hevc,' +
  'wav,w64,mp3,flac,aac,aiff,caf';

/** Input options for every read of a user's file. */
export const safeInputOptions = ['-protocol_whitelist', 'file', '-format_whitelist', demuxers];

/** The demuxer for a still that we drew or converted ourselves. */
export const stillDemuxer = 'png_pipe';

export type Fields = Record<string, string | undefined>;

/** What the packets of one stream add up to, in ticks of its time base. */
export class Track {
  count = 0;
  bytes = 0;
  start = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;
  lastDuration = 0;
  untimed = 0;
  /** The largest steps back and forward in decoding time. */
  back = 0;
  forward = 0;
  /** For video only. */
  readonly times: number[] = [];
  readonly keyframes: { pts: number; dts: number; frame: number; packet: number; offset: number }[] = [];
  private previous = Number.NaN;

  add(packet: Fields): void {
    const [pts, dts] = [Number(packet.pts), Number(packet.dts)];
    const step = dts - this.previous;
    if (step < -this.back) this.back = -step;
    if (step > this.forward) this.forward = step;
    if (!Number.isNaN(dts)) this.previous = dts;
    this.count += 1;
    // An edit list hides the packets marked D.
    if (packet.flags?.includes('D')) return;
    if (Number.isNaN(pts)) this.untimed += 1;
    else this.place(pts, dts, packet);
    this.bytes += Number(packet.size);
  }

  private place(pts: number, dts: number, packet: Fields): void {
    this.start = Math.min(this.start, pts);
    if (pts >= this.last) [this.last, this.lastDuration] = [pts, Number(packet.duration) || 0];
    if (packet.codec_type !== 'video') return;
    if (packet.flags?.includes('K')) {
      this.keyframes.push({
        pts,
        dts: Number.isNaN(dts) ? pts : dts,
        frame: this.times.length,
        packet: this.count - 1,
        offset: this.bytes,
      });
    }
    this.times.push(pts);
  }
}

export interface Scan {
  format: Fields;
  streams: { fields: Fields; track: Track }[];
  log: string;
  /** The first bytes, which tell WebM from Matroska where ffprobe does not. */
  head: string;
}

const entries = [
  'packet=codec_type,stream_index,pts,dts,duration,size,flags',
  'stream=index,codec_type,codec_name,profile,width,height,sample_aspect_ratio,pix_fmt,color_range,color_space,' +
    'color_transfer,color_primaries,r_frame_rate,time_base,start_time,duration,nb_frames,sample_rate,channels',
  'stream_disposition=attached_pic,timed_thumbnails',
  'stream_tags=title',
  // The narrower section stream_side_data does not exist before ffprobe 5.0.
  'stream_side_data_list',
  'format=format_name,duration',
  'format_tags=major_brand',
].join(':');

function fieldsOf(line: string): Fields {
  const fields: Fields = {};
  for (const part of line.split(/(?<!\\)\|/)) {
    const equals = part.indexOf('=');
    const value = part.slice(equals + 1);
    // Versions differ in how they prefix the keys of nested sections.
    const key = part.slice(part.lastIndexOf(':', equals) + 1, equals);
    if (equals > 0 && value !== 'N/A' && value !== 'unknown') fields[key] = value;
  }
  return fields;
}

/** Reads the headers and every packet's timing in one pass, without decoding. */
export async function scanFile(ffprobe: string, file: string, signal?: AbortSignal): Promise<Scan> {
  const tracks = new Map<string | undefined, Track>();
  const streams = new Map<string | undefined, Fields>();
  let format: Fields = {};
  let stream: Fields = {};
  const onLine = (line: string): void => {
    const fields = fieldsOf(line);
    if (line.startsWith('packet|')) {
      const track = tracks.get(fields.stream_index) ?? new Track();
      tracks.set(fields.stream_index, track);
      track.add(fields);
    } else if (line.startsWith('format|')) format = fields;
    else if (line.startsWith('stream|')) {
      stream = fields;
      streams.set(fields.index, stream);
    } else stream.rotation ??= fields.rotation;
  };
  const args = ['-v', 'warning', ...safeInputOptions, '-show_entries', entries, '-of', 'compact', `file:${file}`];
  const log = await runTool(ffprobe, args, { signal, onLine });
  const head = (await readBytes(file, 0, 64)).toString('latin1');
  return {
    format,
    log,
    head,
    streams: [...streams].map(([i, fields]) => ({ fields, track: tracks.get(i) ?? new Track() })),
  };
}
