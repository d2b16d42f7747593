import { readFile } from 'node:fs/promises';
import type { Track } from 'mp4box';
import { badInput } from '../errors.js';
import { displayPath, readBytes } from '../files/paths.js';
import type { MediaFacts } from '../probe/facts.js';
import { measureFrameTiming } from '../probe/rate.js';
import { syntheticFacts } from '../probe/synthetic.js';

type AudioEntry = { esds?: { esd: Descriptor } };
type Descriptor = { descs: Descriptor[]; data?: Uint8Array };

const aacRates = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000];

/** Reads the rate and channels from the AAC decoder's config, because the sample entry always says stereo. */
function aacFormat({ esds }: AudioEntry): { sampleRate: number; channels: number } {
  const [first = 0, second = 0] = esds?.esd.descs[0]?.descs[0]?.data ?? [];
  return { sampleRate: aacRates[((first & 7) << 1) | (second >> 7)] ?? 0, channels: (second >> 3) & 15 };
}

/** The `codecs` parameter of an AV1 MP4 that we wrote, from the configuration record in its header. */
export async function av1Codecs(file: string, hasAudio: boolean): Promise<string | undefined> {
  const header = await readBytes(file, 0, 1 << 16);
  const at = header.indexOf('av1C');
  if (at < 0) return undefined;
  const [first, second] = [header.readUInt8(at + 5), header.readUInt8(at + 6)];
  const [level, depth] = [first & 31, second & 0x40 ? (second & 0x20 ? 12 : 10) : 8].map((value) =>
    `${value}`.padStart(2, '0'),
  );
  return `av01.${first >> 5}.${level}${second & 0x80 ? 'H' : 'M'}.${depth}${hasAudio ? ', mp4a.40.2' : ''}`;
}

/** Can be called early, so that the parser loads while ffmpeg works. */
export const loadMp4Parser = (): Promise<typeof import('mp4box')> => import('mp4box');

/** The facts of a short H.264 and AAC file that we wrote, from its index. Starting ffprobe would cost a fifth of the work. */
export async function readMp4Index(file: string): Promise<MediaFacts> {
  const { createFile, MP4BoxBuffer } = await loadMp4Parser();
  const bytes = await readFile(file);
  const parsed = createFile();
  parsed.appendBuffer(MP4BoxBuffer.fromArrayBuffer(new Uint8Array(bytes).buffer, 0));
  const { videoTracks: [videoTrack] = [], audioTracks = [] } = parsed.moov ? parsed.getInfo() : {};
  if (!videoTrack) throw badInput(`${displayPath(file)} holds no video frames.`);
  // A track's length in the movie is what its edit list lets play.
  const lengthOf = (track: Track): number => track.movie_duration / track.movie_timescale;
  const nameOf = ({ codec }: Track): string => codec.replace(/^avc1.*/, 'h264').replace(/^mp4a\.40.*/, 'aac');
  const stored = parsed.getTrackSamplesInfo(videoTrack.id).filter(({ offset, size }) => offset + size <= bytes.length);
  const times = stored.map(({ cts, timescale }) => cts / timescale).filter((time) => time < lengthOf(videoTrack));
  const audio = audioTracks.map((track, index) => ({
    sampleSeconds: (track.nb_samples * 1024) / track.timescale,
    ...{
      index: index + 1,
      codec: nameOf(track),
      start: 0,
      end: lengthOf(track),
      bitrate: (8 * track.size) / lengthOf(track),
    },
    ...aacFormat(parsed.getTrackById(track.id).mdia.minf.stbl.stsd.entries[0] as AudioEntry),
  }));
  const { width = 0, height = 0 } = videoTrack.video ?? {};
  const { rate } = measureFrameTiming(times, { num: 0, den: 1 });
  return syntheticFacts(
    'mp4',
    { codec: nameOf(videoTrack), width, height, rate, times, end: lengthOf(videoTrack), bytes: bytes.length },
    audio,
  );
}
