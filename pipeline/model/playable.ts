interface Encoded {
  container: string;
  video: { codec: string; pixelFormat?: string; profile?: string; width?: number; height?: number };
  audio: { codec: string }[];
}

export const streamType = 'application/vnd.apple.mpegurl';

/** The type that a `<source>` needs for this file, or undefined if it is only fit for a download. */
export function browserType({ container, video, audio }: Encoded): string | undefined {
  const audioCodec = audio[0]?.codec;
  if (container === 'webm') return 'video/webm';
  if (container === 'hls') return streamType;
  const playable = /^(h264|vp9|av1|hevc)$/.test(video.codec) && /^yuvj?420p$/.test(video.pixelFormat ?? 'yuv420p');
  // A QuickTime file with these streams is an MP4 in all but name, and only Safari accepts its own type.
  return /^(mp4|mov)$/.test(container) && playable && /^(aac|mp3|opus|flac)$/.test(audioCodec ?? 'aac')
    ? 'video/mp4'
    : undefined;
}

/** What keeps a common browser from playing this picture, as words that follow "is". */
export function videoLimit({ container, video }: Encoded): string | undefined {
  const { codec, pixelFormat = 'yuv420p', profile = '', width = 0, height = 0 } = video;
  // HEVC needs a hardware decoder outside Safari, and AV1 needs one in Safari.
  if (!(container === 'webm' ? /^vp[89]$/ : /^h264$/).test(codec))
    return `${codec.toUpperCase()} in ${container.toUpperCase()}`;
  // Lossless H.264 has the 4:4:4 profile even where its pixels are 4:2:0.
  if (/4:4:4|4:2:2|High 10|Extended/.test(profile)) return `H.264 in the ${profile} profile`;
  if (!/^yuv[aj]?420p$/.test(pixelFormat)) return `stored as ${pixelFormat}`;
  // Windows' decoder stops at 4096x2304.
  const tooLarge = Math.max(width, height) > 4096 || width * height > 4096 * 2304;
  return codec === 'h264' && tooLarge ? `H.264 at ${width}x${height}` : undefined;
}

/** What keeps a common browser from playing this file, as words that follow "is". Without a limit, it can be a page's only source. */
export function playbackLimit(file: Encoded): string | undefined {
  const codec = file.audio[0]?.codec;
  const audible = !codec || (file.container === 'webm' ? /^(opus|vorbis)$/ : /^(aac|mp3)$/).test(codec);
  return videoLimit(file) ?? (audible ? undefined : `${file.container.toUpperCase()} with ${codec} sound`);
}
