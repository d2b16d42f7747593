export const videoCodecNames = ['h264', 'hevc', 'vp8', 'vp9', 'av1', 'flv1', 'qtrle', 'gif', 'webp', 'copy'] as const;
export const audioCodecNames = ['aac', 'mp3', 'opus', 'vorbis', 'flac', 'pcm_s16le', 'pcm_s16be'] as const;
export const containerNames = ['mp4', 'mov', 'mkv', 'webm', 'flv', 'hls', 'gif', 'webp'] as const;
export const pixelFormatNames = ['yuv420p', 'yuv444p', 'rgb24'] as const;

export const effortNames = ['fast', 'balanced', 'small'] as const;

export type Effort = (typeof effortNames)[number];
export type VideoCodec = (typeof videoCodecNames)[number];
export type AudioCodec = (typeof audioCodecNames)[number];
export type Container = (typeof containerNames)[number];
export type PixelFormat = (typeof pixelFormatNames)[number];

interface VideoCodecTraits {
  encoder: string;
  /** The first is the default. */
  pixelFormats: [PixelFormat, ...PixelFormat[]];
  /** The encoder's own scale. Absent where it has none. */
  quality?: { min: number; max: number; usual: number };
  /** How many passes it can spend on reaching a bitrate; 0 where it takes no bitrate. */
  passes: 0 | 1 | 2;
  sides: { min: number; max: number };
}

const anySide = { min: 2, max: 8192 };
const h264: VideoCodecTraits = {
  encoder: 'libx264',
  pixelFormats: ['yuv420p', 'yuv444p'],
  quality: { min: 1, max: 51, usual: 26 },
  passes: 2,
  sides: anySide,
};
const vp8: VideoCodecTraits = {
  encoder: 'libvpx',
  pixelFormats: ['yuv420p'],
  quality: { min: 4, max: 63, usual: 10 },
  passes: 2,
  sides: anySide,
};

export const videoCodecs: Record<VideoCodec, VideoCodecTraits> = {
  h264,
  copy: { ...h264, quality: undefined, passes: 0 },
  hevc: { ...h264, encoder: 'libx265', pixelFormats: ['yuv420p'], sides: { min: 64, max: 8192 } },
  vp8,
  vp9: { ...vp8, encoder: 'libvpx-vp9', quality: { min: 1, max: 63, usual: 32 } },
  av1: {
    ...vp8,
    encoder: 'libsvtav1',
    quality: { min: 1, max: 63, usual: 32 },
    passes: 1,
    sides: { min: 64, max: 8192 },
  },
  flv1: { ...vp8, encoder: 'flv', quality: { min: 1, max: 31, usual: 3 } },
  qtrle: { encoder: 'qtrle', pixelFormats: ['rgb24'], passes: 0, sides: anySide },
  // Each step of a GIF's quality halves its palette.
  gif: { encoder: 'gif', pixelFormats: ['rgb24'], quality: { min: 0, max: 5, usual: 0 }, passes: 0, sides: anySide },
  webp: {
    encoder: 'libwebp_anim',
    pixelFormats: ['rgb24'],
    quality: { min: 0, max: 63, usual: 15 },
    passes: 0,
    sides: anySide,
  },
};

interface AudioCodecTraits {
  encoder: string;
  sampleRates: number[];
  /** Bits a second that the encoder takes at this rate and channel count. Absent for lossless codecs. */
  bitrates?: (sampleRate: number, channels: number) => { min: number; max: number };
}

const commonRates = [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000];
const allRates = [...commonRates, 88200, 96000];

export const audioCodecs: Record<AudioCodec, AudioCodecTraits> = {
  aac: {
    encoder: 'aac',
    sampleRates: allRates,
    bitrates: (rate, channels) => ({ min: 8000 * channels, max: 6 * rate * channels }),
  },
  mp3: {
    encoder: 'libmp3lame',
    sampleRates: commonRates,
    bitrates: (rate) =>
      rate >= 32000 ? { min: 32000, max: 320000 } : { min: 8000, max: rate >= 16000 ? 160000 : 64000 },
  },
  opus: {
    encoder: 'libopus',
    sampleRates: [8000, 12000, 16000, 24000, 48000],
    bitrates: (_, channels) => ({ min: 6000, max: 256000 * channels }),
  },
  vorbis: {
    encoder: 'libvorbis',
    sampleRates: [32000, 44100, 48000],
    bitrates: (_, channels) => ({ min: 32000 * channels, max: 190000 * channels }),
  },
  flac: { encoder: 'flac', sampleRates: allRates },
  pcm_s16le: { encoder: 'pcm_s16le', sampleRates: allRates },
  pcm_s16be: { encoder: 'pcm_s16be', sampleRates: allRates },
};

interface ContainerTraits {
  /** The first is the usual one. */
  extensions: [string, ...string[]];
  video: VideoCodec[];
  audio: AudioCodec[];
}

export const containers: Record<Container, ContainerTraits> = {
  mp4: { extensions: ['.mp4', '.m4v'], video: ['h264', 'hevc', 'vp9', 'av1', 'copy'], audio: ['aac', 'mp3'] },
  mov: { extensions: ['.mov'], video: ['h264', 'hevc', 'qtrle', 'copy'], audio: ['aac', 'pcm_s16le', 'pcm_s16be'] },
  mkv: { extensions: ['.mkv'], video: ['h264', 'hevc', 'vp8', 'vp9', 'av1', 'copy'], audio: [...audioCodecNames] },
  webm: { extensions: ['.webm'], video: ['vp9', 'vp8', 'av1'], audio: ['opus', 'vorbis'] },
  flv: { extensions: ['.flv'], video: ['flv1', 'h264'], audio: ['mp3', 'aac'] },
  hls: { extensions: ['.m3u8'], video: ['h264'], audio: ['aac'] },
  gif: { extensions: ['.gif'], video: ['gif'], audio: [] },
  webp: { extensions: ['.webp'], video: ['webp'], audio: [] },
};

/** The sample rates that both the codec and the container can carry. */
export function sampleRatesFor(codec: AudioCodec, container: Container | undefined): number[] {
  if (codec === 'mp3' && container === 'flv') return [11025, 22050, 44100];
  const { sampleRates } = audioCodecs[codec];
  return codec === 'mp3' && container === 'mp4' ? sampleRates.filter((rate) => rate >= 16000) : sampleRates;
}

export function containerOfExtension(extension: string): Container | undefined {
  return containerNames.find((name) => containers[name].extensions.includes(extension.toLowerCase()));
}
