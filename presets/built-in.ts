import type { Container } from './formats.js';
import type { Preset } from './preset.js';

const classicVideo = { width: 720, height: 540, fps: 4, frameRate: 'constant' } as const;
const classicAudio = { sampleRate: 22050, channels: 1 };

const definitions: Omit<Preset, 'version'>[] = [
  {
    name: 'classic-capture',
    description: 'The 2009 recording: Apple Animation, 720x540 at 4 fps',
    container: 'mov',
    video: { codec: 'qtrle', ...classicVideo },
    audio: { codec: 'aac', sampleRate: 44100, channels: 2 },
  },
  {
    name: 'classic-intermediate',
    description: 'The 2009 export of the edit: high-quality H.264 with PCM sound',
    container: 'mov',
    video: { codec: 'h264', ...classicVideo, quality: 14 },
    audio: { codec: 'pcm_s16le', ...classicAudio },
  },
  {
    name: 'classic-flv',
    description: 'The 2009 result: two-pass Flash Video with MP3 sound',
    container: 'flv',
    video: { codec: 'flv1', ...classicVideo, bitrate: 400_000, passes: 2 },
    audio: { codec: 'mp3', ...classicAudio, bitrate: 64_000 },
  },
  {
    name: 'classic-mp4',
    description: "The FLV's size, rate and mono sound, in a form that today's browsers play",
    container: 'mp4',
    video: { codec: 'h264', ...classicVideo, quality: 22 },
    audio: { codec: 'aac', ...classicAudio, bitrate: 64_000 },
  },
  {
    name: 'web-mp4',
    description: "H.264 and AAC for any browser, at the source's size; stores only frames that change",
    container: 'mp4',
    video: { codec: 'h264', frameRate: 'variable', quality: 26 },
    audio: { codec: 'aac' },
  },
  {
    name: 'web-av1',
    description: 'AV1 with its screen tools, and AAC, in MP4: about half the size of web-mp4',
    container: 'mp4',
    video: { codec: 'av1', frameRate: 'variable', quality: 41 },
    audio: { codec: 'aac' },
  },
  {
    name: 'web-webm',
    description: 'VP9 and Opus, tuned for screens; stores only frames that change',
    container: 'webm',
    video: { codec: 'vp9', frameRate: 'variable', quality: 30 },
    audio: { codec: 'opus' },
  },
  {
    name: 'web-hls',
    description: 'An HLS stream of H.264 and AAC, in segments of 6 s',
    container: 'hls',
    video: { codec: 'h264', frameRate: 'variable', quality: 26, keyframeInterval: 6 },
    audio: { codec: 'aac' },
  },
  {
    name: 'gif',
    description: 'An animated GIF at up to 15 fps, with a palette of its own',
    container: 'gif',
    video: { codec: 'gif', frameRate: 'variable', maxFps: 15 },
    audio: 'none',
  },
  {
    name: 'webp',
    description: 'An animated WebP at up to 15 fps',
    container: 'webp',
    video: { codec: 'webp', frameRate: 'variable', maxFps: 15 },
    audio: 'none',
  },
  {
    name: 'editor-mp4',
    description: 'High-quality H.264 at a constant frame rate, for editors and upload sites',
    container: 'mp4',
    video: { codec: 'h264', frameRate: 'constant', quality: 18, keyframeInterval: 2 },
    audio: { codec: 'aac', sampleRate: 48000, channels: 2, bitrate: 192_000 },
  },
  {
    name: 'editor-mov',
    description: "High-quality H.264 with PCM sound in QuickTime, at the source's size and rate",
    container: 'mov',
    video: { codec: 'h264', frameRate: 'constant', quality: 18, keyframeInterval: 2 },
    audio: { codec: 'pcm_s16le', sampleRate: 48000, channels: 2 },
  },
  {
    name: 'original',
    description: "The source's own encoding: H.264 is copied, and only the edges of cuts are encoded",
    container: 'mp4',
    video: { codec: 'copy' },
    audio: { codec: 'aac' },
  },
];

export const builtInPresets: ReadonlyMap<string, Preset> = new Map(
  definitions.map((definition) => [definition.name, { version: 1, ...definition }]),
);

/** The preset that an output gets when none is named. */
export function defaultPresetName(container: Container | undefined): string {
  const byContainer: Partial<Record<Container, string>> = {
    flv: 'classic-flv',
    mov: 'classic-intermediate',
    webm: 'web-webm',
    hls: 'web-hls',
    gif: 'gif',
    webp: 'webp',
  };
  return (container && byContainer[container]) ?? 'web-mp4';
}
