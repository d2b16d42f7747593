import { blankStamp } from '../../../media/files/stamp.js';
import type { Preset } from '../../../presets/preset.js';

const stampRoom = ['-metadata', `comment=${blankStamp}`];

const containerOptions: Partial<Partial<Record<Preset['container'], string[]>>> = {
  mp4: ['-movflags', '+faststart', '-f', 'mp4'],
  mov: ['-movflags', '+faststart', '-f', 'mov'],
  // The stamp is filled in afterwards, which a checksum would not survive.
  mkv: [...stampRoom, '-write_crc32', '0', '-f', 'matroska'],
  webm: [...stampRoom, '-f', 'webm'],
  flv: [...stampRoom, '-flvflags', 'add_keyframe_index', '-f', 'flv'],
  // A stream is first made and checked as one MP4.
  hls: ['-f', 'mp4'],
};

/** Output options that put finished streams into their container. Nothing of the source's metadata is carried over. */
export function muxOptions({ container, video }: Preset, title: string | undefined): string[] | undefined {
  const options = containerOptions[container];
  // Apple's players open HEVC only under this tag.
  const tag = video.codec === 'hevc' && container !== 'mkv' ? ['-tag:v', 'hvc1'] : [];
  const titled = title ? ['-metadata', `title=${title.replaceAll('\0', '')}`] : [];
  return options && ['-c', 'copy', '-map_metadata:g', '-1', ...tag, ...options, ...titled];
}

/**
 * Options for a working file of picture, in a container like the output's. Matroska states one usual length for
 * frames; coming from MP4 that would be the mean, and Chromium would show an earlier frame after a seek.
 */
export function chunkMuxer(container: Preset['container'], codec: Preset['video']['codec']): string[] {
  if (codec === 'flv1') return ['-f', 'flv'];
  if (container === 'gif' || container === 'webp') return ['-loop', '0', '-f', container];
  return ['-f', { webm: 'matroska', mkv: 'matroska', mov: 'mov' }[container as string] ?? 'mp4'];
}
