import { badInput } from '../errors.js';
import { ToolError } from '../ffmpeg/process.js';
import { displayPath, readableFile, readBytes } from '../files/paths.js';
import { limits } from '../limits.js';
import type { ContainerFacts, MediaFacts } from './facts.js';
import { audioFacts, audioStart, audioStreams, demuxerOf, interpret, videoStream } from './interpret.js';
import { type Scan, scanFile } from './scan.js';
import { requireWorkingProbe } from './self-test.js';

const missingIndex =
  'is an MP4 without its index (moov), as when a recorder crashes or a copy is cut short. ' +
  'Copy it again, or repair it with a tool such as untrunc.';

async function whyUnreadable(file: string, log: string): Promise<string> {
  const start = (await readBytes(file, 0, 512)).toString('latin1');
  if (/^\W*(EXTM3U|ffconcat|file ['"/\w]|playlist\])|<MPD/.test(start)) {
    return 'is a playlist or a script that points at other files, not a video. Give the video files themselves.';
  }
  if (/^.{4}(ftyp|mdat|wide|free)/s.test(start) && /moov atom not found|error reading header/.test(log))
    return missingIndex;
  if (/^\[(image2|\w+_pipe) @/m.test(log) && /^(.PNG|\xff\xd8|RIFF|BM)/.test(start)) {
    return 'is a still image, not a video. Check that it is the right file.';
  }
  return 'is not a video that ffmpeg can read. Check that it is the right file, and that it was copied whole.';
}

async function scanChecked(ffprobe: string, file: string, signal?: AbortSignal): Promise<[Scan, number]> {
  const { size } = await readableFile(file);
  if (size === 0) throw badInput(`${displayPath(file)} is empty (0 bytes). Copy or record it again.`);
  try {
    const scan = await scanFile(ffprobe, file, signal);
    if (!scan.streams.some(({ track }) => track.count > 0)) await requireWorkingProbe(ffprobe, signal);
    return [scan, size];
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    await requireWorkingProbe(ffprobe, signal);
    if (!(error.refused && error.log)) throw error;
    throw badInput(`${displayPath(file)} ${await whyUnreadable(file, error.log)}`);
  }
}

export async function probeVideo(ffprobe: string, file: string, signal?: AbortSignal): Promise<MediaFacts> {
  const [scan, bytes] = await scanChecked(ffprobe, file, signal);
  const refuse = (cause: string): Error => badInput(`${displayPath(file)} ${cause}`);
  const stream = videoStream(scan);
  if (!stream && demuxerOf(scan) === 'mov' && !scan.streams.some(({ track }) => track.count > 0))
    throw refuse(missingIndex);
  if (!stream && audioStreams(scan).length > 0) throw refuse('has only sound, no picture. Give a video.');
  if (!stream) throw refuse('holds no video frames. Check that the recorder finished writing it.');
  const facts = interpret(scan, stream, bytes);
  const { width, height, pixelFormat, times } = facts.video;
  if (Math.max(width, height) > limits.frameSide) {
    throw refuse(`is ${width}x${height}, over the limit of ${limits.frameSide} pixels a side. Record a smaller area.`);
  }
  if (!(width > 0 && height > 0 && pixelFormat) || (times.length === 0 && !facts.brokenClock)) {
    throw refuse('has a picture that ffmpeg cannot decode. It may be damaged, or need a newer ffmpeg.');
  }
  if (facts.duration > limits.seconds && !facts.brokenClock) {
    const hours = Math.round(facts.duration / 3600);
    throw refuse(`runs for ${hours} hours, over the limit of ${limits.seconds / 3600}. Its timestamps may be damaged.`);
  }
  return facts;
}

export async function probeAudio(ffprobe: string, file: string, signal?: AbortSignal): Promise<ContainerFacts> {
  const [scan] = await scanChecked(ffprobe, file, signal);
  const streams = audioStreams(scan);
  if (streams.length === 0) throw badInput(`${displayPath(file)} has no sound. Give a file that has.`);
  // The header's start lies after the encoder's padding, which the first packet includes.
  const origin = Math.max(audioStart(scan), Number(streams[0]?.fields.start_time) || Number.NEGATIVE_INFINITY);
  const audio = audioFacts(scan, origin);
  return { demuxer: demuxerOf(scan), origin, audio, duration: Math.max(...audio.map(({ end }) => end)) };
}
