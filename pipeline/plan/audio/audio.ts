import type { Preset } from '../../../presets/index.js';
import { audioParts, audioSource, mutedRanges, usedTracks } from '../../edits/index.js';
import type { Clip, Machine, Piece, Timeline } from '../../model/index.js';
import { clipPieces, lengthInFrames, sampleAt, secondsAt, toOutput } from '../../model/index.js';
import { sourceRead } from '../commands.js';
import { stepKey } from '../key.js';
import { type AudioPlan, type AudioRun, declickSeconds, type Ramp } from '../plan.js';
import { seekAudio } from '../seek.js';
import { followsContent, formatByContent } from './content.js';
import { type AudioFormat, audioEncoding, chooseAudioFormat } from './encoder.js';
import { audioGraph, denoiseFilters, tempoFilters } from './filters.js';

/** Decoding through a cut this long is quicker than starting another ffmpeg. */
const longestSkip = 120;

const pieceSpeed = ({ from, to, frames }: Piece): number => (to - from) / frames;

/** Groups pieces that one pass through a source's audio can serve. */
function groupRuns({ pieces, rate }: Timeline): [Piece, ...Piece[]][] {
  const runs: [Piece, ...Piece[]][] = [];
  for (const piece of pieces) {
    const last = runs.at(-1)?.at(-1);
    const gap =
      last?.clip === piece.clip && pieceSpeed(last) === 1 && pieceSpeed(piece) === 1
        ? secondsAt(piece.from - last.to, rate)
        : -1;
    if (gap >= 0 && gap <= longestSkip) runs.at(-1)?.push(piece);
    else runs.push([piece]);
  }
  return runs;
}

function planRun(
  pieces: [Piece, ...Piece[]],
  clip: Clip,
  timeline: Timeline,
  format: AudioFormat,
  machine: Machine,
): AudioRun {
  const { facts } = audioSource(clip);
  const sample = (frame: number): number => sampleAt(frame, timeline.rate, format.sampleRate);
  const [first] = pieces;
  const parts = pieces.map(({ from, to, at, frames }) => ({
    from: sample(from - first.from),
    samples: sample(at + frames) - sample(at),
    fadeIn: at > 0 || from > 0,
    fadeOut: at + frames < timeline.frames || to < lengthInFrames(clip.source.facts, timeline.rate),
  }));
  const tracks = usedTracks(clip);
  if (tracks.length === 0) return { parts };
  const start = secondsAt(first.from, timeline.rate);
  // A decoder needs some preroll before its output is right.
  const seek = start > 10 ? seekAudio(facts, start - 2) : [];
  if (start >= facts.duration) return { parts };
  const denoise = clip.noiseFloor === undefined ? [] : denoiseFilters(clip.noiseFloor, machine.dialect);
  const processing = [
    ...denoise,
    ...audioParts(clip.spec, 'filters').flat(),
    ...tempoFilters(pieceSpeed(first), format.sampleRate),
  ];
  const graph = [audioGraph(tracks, facts.origin + start, format, clip.mix), ...processing].join(',');
  return {
    read: sourceRead(audioSource(clip), seek, graph),
    parts,
    processed: processing.length > 0,
    gain: audioParts(clip.spec, 'gain')[0],
  };
}

function planRamps({ spec }: Clip, index: number, timeline: Timeline, sampleRate: number): Ramp[] {
  // A mute eases in and out just outside its range, so that it does not click.
  const edge = Math.round(declickSeconds * sampleRate);
  const mutes = mutedRanges(spec)
    .flatMap((range) => toOutput(timeline, index, range))
    .flatMap((range) => {
      const [from, to] = [Math.floor(range.from * sampleRate), Math.ceil(range.to * sampleRate)];
      return [
        { from: from - edge, to: from, start: 1, end: 0 },
        { from, to, start: 0, end: 0 },
        { from: to, to: to + edge, start: 0, end: 1 },
      ];
    });
  const sample = (frame: number): number => sampleAt(frame, timeline.rate, sampleRate);
  const fades = audioParts(spec, 'fades')
    .flatMap((place) => place(clipPieces(timeline, index), timeline.rate))
    .map(({ way, from, to }) => ({
      from: sample(from),
      to: sample(to),
      start: Number(way === 'out'),
      end: Number(way === 'in'),
    }));
  return [...mutes, ...fades];
}

/** The audio is cut sample by sample and encoded in one piece, so no join can click or drift. */
export function planAudio(
  clips: readonly Clip[],
  timeline: Timeline,
  preset: Preset,
  machine: Machine,
  loudness?: number,
): { plan: AudioPlan; format: AudioFormat } | undefined {
  const { audio, container } = preset;
  const tracks = clips.flatMap(usedTracks);
  // A preset that fixes the sample rate describes a file with audio, so a silent recording gets a silent track.
  if (audio === 'none' || (tracks.length === 0 && !audio.sampleRate)) return undefined;
  const usual = chooseAudioFormat(audio, container, {
    sampleRate: Math.max(0, ...tracks.map(({ sampleRate }) => sampleRate)),
    channels: Math.max(1, ...tracks.map(({ channels }) => channels)),
  });
  const format = followsContent(preset) ? formatByContent(usual, clips, loudness !== undefined) : usual;
  const { sampleRate, channels } = format;
  const samples = sampleAt(timeline.frames, timeline.rate, sampleRate);
  const runs = groupRuns(timeline).map((pieces) =>
    planRun(pieces, clips[pieces[0].clip] as Clip, timeline, format, machine),
  );
  const ramps = clips.flatMap((clip, index) => planRamps(clip, index, timeline, sampleRate));
  const work = { sampleRate, channels, runs, ramps, loudness, ...audioEncoding(format, container, samples) };
  return {
    plan: { key: stepKey(machine, work), ...work, cost: samples * channels * (loudness === undefined ? 150 : 900) },
    format,
  };
}
