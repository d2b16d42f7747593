import { videoCodecs } from './formats.js';
import type { AudioSettings, Preset, VideoSettings } from './preset.js';

/** One property of a file, held against what was wanted. */
export interface Comparison {
  property: string;
  wanted: string;
  found: string;
  ok: boolean;
}

interface VideoFacts {
  codec: string;
  width: number;
  height: number;
  fps: number;
  constantRate: boolean;
  times: number[];
  pixelFormat: string;
  bitrate: number;
}

interface AudioFacts {
  codec: string;
  sampleRate: number;
  channels: number;
  bitrate: number;
}

export interface FileFacts {
  container: string;
  duration: number;
  video: VideoFacts;
  audio: AudioFacts[];
}

type Row = Comparison | undefined;

const kbits = (bits: number): string => `${Math.round(bits / 1000)} kbit/s`;
const short = (value: number): string => String(Number(value.toFixed(3)));

export function same(property: string, wanted: string | number | undefined, found: string | number): Row {
  return wanted === undefined ? undefined : { property, wanted: `${wanted}`, found: `${found}`, ok: wanted === found };
}

function atMost(property: string, limit: number | undefined, found: number): Row {
  if (limit === undefined) return undefined;
  return { property, wanted: `at most ${short(limit)}`, found: short(found), ok: found <= limit * 1.001 };
}

function rateRows(wanted: VideoSettings, found: VideoFacts): Row[] {
  // With unchanged frames left out, only the shortest step between two frames tells the rate. GIF rounds it to 10 ms.
  const step = found.times.reduce((least, time, i) => Math.min(least, time - (found.times[i - 1] ?? -least)), 1e9);
  const peak = 1 / (step + (wanted.codec === 'gif' ? 0.01 : 0.001));
  if (wanted.frameRate === 'variable' || wanted.codec === 'gif' || wanted.codec === 'webp') {
    return [atMost('frame rate', wanted.fps ?? wanted.maxFps, peak)];
  }
  return [
    same('frame rate', wanted.fps && short(wanted.fps), short(found.fps)),
    atMost('frame rate', wanted.maxFps, found.fps),
    same('frame timing', 'constant', found.constantRate ? 'constant' : 'variable'),
  ];
}

function videoRows(wanted: VideoSettings, found: VideoFacts, duration: number): Row[] {
  if (wanted.codec === 'copy') return [];
  const pixelFormat = wanted.pixelFormat ?? videoCodecs[wanted.codec].pixelFormats[0];
  // A still screen needs fewer bits than it is offered, and a short clip is mostly its first keyframe.
  const ceiling = (wanted.bitrate ?? 0) * (1.25 + 5 / duration);
  return [
    same('video codec', wanted.codec, found.codec),
    same('width', wanted.width, found.width),
    same('height', wanted.height, found.height),
    atMost('width', wanted.maxWidth, found.width),
    atMost('height', wanted.maxHeight, found.height),
    ...rateRows(wanted, found),
    pixelFormat === 'rgb24' ? undefined : same('pixel format', pixelFormat, found.pixelFormat),
    wanted.bitrate === undefined
      ? undefined
      : {
          property: 'video bitrate',
          wanted: `up to about ${kbits(wanted.bitrate)}`,
          found: kbits(found.bitrate),
          ok: found.bitrate <= ceiling,
        },
  ];
}

function audioRows(wanted: AudioSettings | 'none', found: AudioFacts | undefined): Row[] {
  if (wanted === 'none') return [same('audio codec', 'none', found?.codec ?? 'none')];
  // Only a preset that fixes the sample rate adds a silent track to a recording without audio.
  if (!found) return [wanted.sampleRate ? same('audio codec', wanted.codec, 'none') : undefined];
  const steady = wanted.codec === 'mp3';
  const pcm = (codec: string): string => codec.replace(/^pcm_s16[lb]e$/, '16-bit PCM');
  return [
    same('audio codec', pcm(wanted.codec), pcm(found.codec)),
    // Opus always decodes at 48 kHz, whatever went in.
    same('sample rate', wanted.codec === 'opus' ? undefined : wanted.sampleRate, found.sampleRate),
    same('channels', wanted.channels, found.channels),
    wanted.bitrate === undefined
      ? undefined
      : {
          property: 'audio bitrate',
          wanted: `${steady ? '' : 'up to about '}${kbits(wanted.bitrate)}`,
          found: kbits(found.bitrate),
          ok: steady ? Math.abs(found.bitrate / wanted.bitrate - 1) < 0.12 : found.bitrate < wanted.bitrate * 1.5,
        },
  ];
}

/** Holds the facts of a file against a preset, one row for each property that the preset decides. */
export function compareWithPreset(preset: Preset, facts: FileFacts): Comparison[] {
  const copied = preset.video.codec === 'copy';
  return [
    copied ? undefined : same('container', preset.container, facts.container),
    ...videoRows(preset.video, facts.video, facts.duration),
    ...(copied ? [] : audioRows(preset.audio, facts.audio[0])),
  ].filter((row) => row !== undefined);
}
