import type { Dialect } from '../../../media/ffmpeg/versions.js';
import type { AudioFacts } from '../../../media/probe/facts.js';
import { chosenFold, clamp, type Fold, type Mix } from '../../model/index.js';
import type { AudioFormat } from './encoder.js';

const peakLimiter = 'alimiter=limit=0.8:attack=2:level=0';

function foldFilters({ kind, channels }: Fold, outputChannels: number): string[] {
  const inputs = channels.map((channel) => `c${channel}`);
  const [first, second] = inputs;
  const middle = {
    voices: inputs.join('+'),
    pair: `0.5*${first}+0.5*${second}`,
    opposed: `0.5*${first}-0.5*${second}`,
  }[kind];
  const [left, right] = kind === 'pair' ? inputs : [middle, middle];
  const pan = outputChannels === 1 ? `pan=mono|c0=${middle}` : `pan=stereo|c0=${left}|c1=${right}`;
  // Voices that speak at once may add up to more than full scale.
  return kind === 'voices' && second ? ['aformat=sample_fmts=flt', pan, peakLimiter] : [pan];
}

function trackFilters(track: AudioFacts, start: number, { sampleRate, channels }: AudioFormat, mix?: Mix): string[] {
  const layout = channels === 1 ? 'mono' : 'stereo';
  const fold = chosenFold(mix, track, channels);
  return [
    `asetpts='PTS-floor((${start.toFixed(6)})/TB+0.5)'`,
    'atrim=start=0',
    // ffmpeg would spread mono over two speakers 3 dB down; players do not.
    ...(track.channels === 1 && channels === 2 ? ['pan=stereo|c0=c0|c1=c0'] : []),
    ...(fold ? foldFilters(fold, channels) : []),
    // Follow the timestamps: a late start or a gap becomes silence. The gain limit keeps a downmix from clipping.
    `aresample=${sampleRate}:async=1:min_hard_comp=0.015:first_pts=0:rematrix_maxval=1:lfe_mix_level=0.5`,
    `aformat=sample_fmts=flt:channel_layouts=${layout}`,
    ...(mix?.inverted.includes(track.index) ? ['volume=-1'] : []),
    'apad',
  ];
}

/** A graph that gives endless audio from the tracks, starting at `start` on the container's clock. */
export function audioGraph(tracks: readonly AudioFacts[], start: number, format: AudioFormat, mix?: Mix): string {
  const chains = tracks.map((track) => `[0:${track.index}]${trackFilters(track, start, format, mix).join(',')}`);
  if (chains.length === 1) return chains.join('');
  const labels = tracks.map((_, index) => `[track${index}]`);
  // amix divides by the number of tracks. Each keeps its own level instead, and only peaks are held down.
  const sum = `amix=inputs=${tracks.length},volume=${tracks.length * (mix?.gain ?? 1)},${peakLimiter}`;
  return [...chains.map((chain, index) => chain + labels[index]), labels.join('') + sum].join(';');
}

export function denoiseFilters(noiseFloor: number, { denoiseDelay }: Dialect): string[] {
  // The filter works best when told of somewhat more noise than there is.
  return [`afftdn=nr=15:nf=${clamp(Math.round(noiseFloor + 6), -80, -20)}`, `atrim=start=${denoiseDelay}`];
}

/** Changes speed and keeps pitch. One atempo only halves or doubles, and runs about a quarter of its window ahead of its input. */
export function tempoFilters(speed: number, sampleRate: number): string[] {
  const steps = Math.ceil(Math.abs(Math.log2(speed)));
  const window = 2 ** Math.ceil(Math.log2(sampleRate / 24));
  const lead = Math.round((235 * window) / sampleRate);
  return Array.from({ length: steps }, () => `adelay=${lead}|${lead},atempo=${(speed ** (1 / steps)).toFixed(9)}`);
}

/** Holds peaks under `ceiling` dB. Those between the samples show at a higher rate. */
export function limiterFilters(ceiling: number, sampleRate: number): string[] {
  return [
    `aresample=${4 * sampleRate}`,
    `alimiter=limit=${(10 ** (ceiling / 20)).toFixed(4)}:attack=2:release=60:level=0`,
    `aresample=${sampleRate}`,
  ];
}

/** Keeps a sum of sources from clipping, and leaves the rest as it is. The limiter's delay is taken off again. */
export function mixLimiterFilters(sampleRate: number): string[] {
  const delay = Math.floor(sampleRate / 200) - 1;
  return [
    `apad=pad_len=${delay}`,
    'alimiter=limit=0.95:attack=5:level=0',
    `atrim=start_sample=${delay}`,
    'asetpts=N/SR/TB',
  ];
}
