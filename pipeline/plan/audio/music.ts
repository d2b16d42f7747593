import { audioParts } from '../../edits/index.js';
import {
  clamp,
  type Music,
  type Range,
  sampleAt,
  type Timeline,
  totalLength,
  voiceLevel,
  without,
} from '../../model/index.js';
import { sourceRead } from '../commands.js';
import type { AudioRun, Ramp } from '../plan.js';
import type { AudioFormat } from './encoder.js';
import { audioGraph } from './filters.js';
import { fadeRamp, withRamps } from './ramps.js';
import { placeRanges, type Voice } from './voices.js';

/** In seconds. The music is down `lead` before a word, stays down `hang` after one, and does not rise in a pause under `bridge`. */
const ducking = { attack: 0.25, lead: 0.05, hang: 0.15, release: 0.5, bridge: 1.2 };
/** Under speech the music is lowered by this many dB, or by more if it would not be as far below the speaker. */
const clearance = 15;
/** Without a `volume`, music is this many dB from the speech, or at this level in dBFS where nobody speaks. */
const [usualBalance, usualLevel] = [-12, -23];
const [fadeInSeconds, fadeOutSeconds] = [1, 2];

/** Seconds of the output in which someone speaks, at a level in dBFS before the clip's `gain`. */
interface Phrase extends Range {
  level: number;
  gain: number;
}

function placePhrases({ clip, spans, offset, mutes }: Voice, timeline: Timeline): Phrase[] {
  if (!clip.speech) return [];
  const [{ ranges, level }, gain = 0] = [clip.speech, audioParts(clip.spec, 'gain')[0]];
  const heard = ranges.flatMap(({ from, to }) => without({ from: from + offset, to: to + offset }, mutes));
  // Nobody speaks in a hold, even one in the middle of a word.
  const moving = spans.filter(({ from, to }) => to > from);
  return placeRanges(moving, heard, timeline).map((range) => ({ ...range, level, gain }));
}

function usualVolume({ level }: Music, phrases: readonly Phrase[]): number {
  const seconds = totalLength(phrases);
  const spoken = phrases.reduce((sum, phrase) => sum + (phrase.to - phrase.from) * (phrase.level + phrase.gain), 0);
  return Math.min(0, Math.round((seconds > 0 ? spoken / seconds + usualBalance : usualLevel) - level));
}

/** Lowers the music by each phrase's `depth` in dB, and keeps it down through short pauses, so that it does not pump. */
function duckRamps(phrases: readonly (Range & { depth: number })[], seconds: number, sampleRate: number): Ramp[] {
  const { attack, lead, hang, release, bridge } = ducking;
  const passages: (Range & { depth: number })[] = [];
  for (const { from, to, depth } of phrases.toSorted((a, b) => a.from - b.from)) {
    const last = passages.at(-1);
    if (last && from - last.to < bridge)
      Object.assign(last, { to: Math.max(last.to, to), depth: Math.max(last.depth, depth) });
    else passages.push({ from, to, depth });
  }
  const sample = (time: number): number => Math.round(time * sampleRate);
  return passages.flatMap(({ from, to, depth }): Ramp[] => {
    const low = Number((10 ** (-depth / 20)).toPrecision(4));
    const [down, up] = [from - lead, seconds - to < bridge ? seconds : to + hang];
    return [
      { from: sample(down - attack), to: sample(down), start: 1, end: low, curve: 'eased' },
      { from: sample(down), to: sample(up), start: low, end: low },
      { from: sample(up), to: sample(up + release), start: low, end: 1, curve: 'eased' },
    ];
  });
}

/** The music's repeats. If the audio is `levelled`, each source is first brought to one loudness, so only their gains tell them apart. */
export function planMusic(
  music: Music,
  voices: readonly Voice[],
  sentences: readonly Range[],
  timeline: Timeline,
  format: AudioFormat,
  levelled: boolean,
): AudioRun[] {
  const [{ source, loop }, { sampleRate }] = [music, format];
  const total = sampleAt(timeline.frames, timeline.rate, sampleRate);
  const phrases = [
    ...voices.flatMap((voice) => placePhrases(voice, timeline)),
    ...sentences.map(({ from, to }) => ({ from, to, level: voiceLevel, gain: 0 })),
  ];
  const volume = music.volume ?? (levelled ? usualBalance : usualVolume(music, phrases));
  // To reach a loudness, the music may be raised as far as the speech.
  const excess = ({ level, gain }: Phrase): number =>
    (levelled ? Math.max(0, volume) : music.level + volume - level) - gain;
  const depths = phrases.map((phrase) => ({ ...phrase, depth: clearance + clamp(excess(phrase), 0, 45) }));
  const fade = (seconds: number): number => Math.round(Math.min(seconds * sampleRate, total / 5));
  const ramps = [
    fadeRamp('in', { from: 0, to: fade(fadeInSeconds) }),
    fadeRamp('out', { from: total - fade(fadeOutSeconds), to: total }),
    ...duckRamps(depths, total / sampleRate, sampleRate),
  ];
  const { audio, origin } = source.facts;
  const read = sourceRead(source, [], `${audioGraph(audio.slice(0, 1), origin, format)},volume=${volume}dB`);
  const sample = (time: number): number => Math.round(time * sampleRate);
  const [from, length, overlap] = [sample(loop.from), sample(loop.to - loop.from), sample(loop.overlap)];
  const repeats = Math.max(1, Math.ceil((total - overlap) / (length - overlap)));
  return Array.from({ length: repeats }, (_, index) => {
    const at = index * (length - overlap);
    const joins = [
      ...(index > 0 ? [fadeRamp('in', { from: at, to: at + overlap }, 'power')] : []),
      ...(index < repeats - 1 ? [fadeRamp('out', { from: at + length - overlap, to: at + length }, 'power')] : []),
    ];
    const parts = [{ from, samples: Math.min(length, total - at), fadeIn: false, fadeOut: false }];
    return withRamps({ read, at, parts, gain: volume, processed: true, music: true }, [...joins, ...ramps]);
  });
}
