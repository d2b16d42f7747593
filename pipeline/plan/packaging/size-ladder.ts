import { audioCodecs, type Preset, type VideoSettings, videoCodecs } from '../../../presets/index.js';

/** Below this rate, cuts could no longer fall where they were asked for. */
const lowerRates = [30, 15, 10, 6, 4];

function videoSteps(video: VideoSettings, fps: number): VideoSettings[] {
  const { bitrate } = video;
  if (bitrate)
    return [0.8, 0.65, 0.5, 0.4, 0.3, 0.2, 0.14, 0.1].map((share) => ({
      ...video,
      bitrate: Math.round(bitrate * share),
    }));
  const slower = video.fps ? [] : lowerRates.filter((rate) => rate < fps - 0.5).map((maxFps) => ({ ...video, maxFps }));
  const range = videoCodecs[video.codec].quality;
  if (!range) return slower;
  // Past four fifths of an encoder's scale, text cannot be read.
  const [start, worst] = [video.quality ?? range.usual, Math.round(range.max * 0.8)];
  const qualities = new Set([1, 2, 3, 4, 5, 6, 7].map((step) => Math.round(start + ((worst - start) * step) / 7)));
  return [
    ...slower,
    ...[...qualities].filter((each) => each > start).map((quality) => ({ ...(slower.at(-1) ?? video), quality })),
  ];
}

/** The audio gets up to a third of the bits, in mono when those are few. What the preset fixes stays. */
function audioWithin({ audio }: Preset, bitsPerSecond: number, uncapped: number): Preset['audio'] {
  const range = audio !== 'none' && audioCodecs[audio.codec].bitrates;
  if (audio === 'none' || !range || audio.bitrate || bitsPerSecond / 3 >= 128_000) return audio;
  const channels = audio.channels ?? (bitsPerSecond / 3 < 80_000 ? 1 : undefined);
  const least = Math.max(24_000, range(audio.sampleRate ?? 48000, channels ?? 2).min);
  const most = channels === 1 ? 48_000 : 128_000;
  const bitrate = Math.max(least, Math.min(most, 8000 * Math.floor(bitsPerSecond / 3 / 8000)));
  return bitrate < uncapped ? { ...audio, channels, bitrate } : audio;
}

/** Presets that give ever smaller files. The frame rate is lowered before the quality, and the size never is. */
export function sizeLadder(preset: Preset, fps: number, bitsPerSecond: number, audioBitrate: number): Preset[] {
  const audio = audioWithin(preset, bitsPerSecond, audioBitrate);
  const steps = videoSteps(preset.video, fps);
  const smallest = { ...preset, video: steps.at(-1) ?? preset.video, audio: audioWithin(preset, 0, audioBitrate) };
  return [preset, ...[preset.video, ...steps].map((video) => ({ ...preset, video, audio })), smallest];
}
