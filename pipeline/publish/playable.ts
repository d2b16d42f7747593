interface Encoded {
  container: string;
  video: { codec: string; pixelFormat?: string };
  audio: { codec: string }[];
}

export const streamType = 'application/vnd.apple.mpegurl';

/** The type that a `<source>` needs for this file, or undefined if browsers cannot be relied on to play it. */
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
