import { audioParts, audioSource, usedTracks } from '../../edits/index.js';
import { type Machine, type Span, sampleAt, secondsAt, type Timeline } from '../../model/index.js';
import { sourceRead } from '../commands.js';
import type { AudioPart, AudioRun } from '../plan.js';
import { seekAudio } from '../seek.js';
import type { AudioFormat } from './encoder.js';
import { audioGraph, denoiseFilters, tempoFilters } from './filters.js';
import type { Voice } from './voices.js';

/** Decoding through a cut this long is quicker than starting another ffmpeg. */
const longestSkip = 120;

type Spans = [Span, ...Span[]];

export interface RunContext {
  timeline: Timeline;
  format: AudioFormat;
  machine: Machine;
  /** The length of the clip's source in frames. */
  length: number;
}

const isPause = ({ from, to }: Span): boolean => from === to;
const speedOf = (span: Span): number => (isPause(span) ? 1 : (span.to - span.from) / span.frames);

/** Groups spans that one pass through a source's audio can serve. */
function groupSpans(spans: readonly Span[], { rate }: Timeline): Spans[] {
  const groups: Spans[] = [];
  for (const span of spans) {
    const last = groups.at(-1)?.at(-1);
    const joins = last && last.at + last.frames === span.at && speedOf(last) === 1 && speedOf(span) === 1;
    const gap = joins ? secondsAt(span.from - last.to, rate) : -1;
    if (gap >= 0 && gap <= longestSkip) groups.at(-1)?.push(span);
    else groups.push([span]);
  }
  return groups;
}

function planParts(spans: Spans, { timeline, format, length }: RunContext): AudioPart[] {
  const sample = (frame: number): number => sampleAt(frame, timeline.rate, format.sampleRate);
  let reached = { frame: spans[0].from, sample: 0 };
  return spans.map((span) => {
    const { to, at, frames } = span;
    // After a pause the audio goes on from the very next sample, however its frames round.
    const from = span.from === reached.frame ? reached.sample : sample(span.from - spans[0].from);
    const samples = sample(at + frames) - sample(at);
    if (isPause(span)) return { from, samples, fadeIn: false, fadeOut: false, silent: true };
    reached = { frame: to, sample: from + samples };
    return { from, samples, fadeIn: at > 0 || span.from > 0, fadeOut: at + frames < timeline.frames || to < length };
  });
}

function planRun(spans: Spans, { clip, offset }: Voice, context: RunContext): Omit<AudioRun, 'ramps'> {
  const { timeline, format, machine } = context;
  const [{ facts }, tracks, [first]] = [audioSource(clip), usedTracks(clip), spans];
  const silence = { at: sampleAt(first.at, timeline.rate, format.sampleRate), parts: planParts(spans, context) };
  const start = secondsAt(first.from, timeline.rate) - offset;
  if (tracks.length === 0 || start >= facts.duration || spans.every(isPause)) return silence;
  // A decoder needs some preroll before its output is right.
  const seek = start > 10 ? seekAudio(facts, start - 2) : [];
  const denoise = clip.noiseFloor === undefined ? [] : denoiseFilters(clip.noiseFloor, machine.dialect);
  const processing = [
    ...denoise,
    ...audioParts(clip.spec, 'filters').flat(),
    ...tempoFilters(speedOf(first), format.sampleRate),
  ];
  const graph = [audioGraph(tracks, facts.origin + start, format, clip.mix), ...processing].join(',');
  return {
    ...silence,
    read: sourceRead(audioSource(clip), seek, graph),
    processed: processing.length > 0,
    gain: audioParts(clip.spec, 'gain')[0],
  };
}

export const planRuns = (voice: Voice, context: RunContext): Omit<AudioRun, 'ramps'>[] =>
  groupSpans(voice.spans, context.timeline).map((spans) => planRun(spans, voice, context));
