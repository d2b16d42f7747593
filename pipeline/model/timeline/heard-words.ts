import type { Rate } from '../../../media/probe/facts.js';
import type { Cue } from '../text-tracks.js';
import type { Transcript } from '../transcript.js';
import { cuesFromWords, type Word } from '../word-cues.js';
import { audioSpans } from './audio-clock.js';
import { findLastSorted, intersectRanges, mergeRanges, totalLength, without } from './ranges.js';
import type { Range } from './time.js';
import { clipPieces, placeRange, type Span, secondsAt, type Timeline } from './timeline.js';

// Words follow an edit one by one, and become cues only on the output's clock.

/** Faster speech can be neither followed nor read. */
const fastestCaptioned = 3;

/** A clip's words, with what decides whether they are heard. */
export interface Transcribed {
  /** A webcam's words are on the recording's clock here. */
  transcripts?: readonly Transcript[];
  narrated?: boolean;
  /** The length of the audio's clock. */
  duration: number;
  /** Merged. */
  mutes?: readonly Range[];
  /** What `tighten` found silent, so that a word which is timed into it has lost nothing. */
  idle?: readonly Range[];
}

/** Seconds of the audio that are heard, in one span. */
interface Part extends Range {
  span: Span;
}

function heardParts(spans: readonly Span[], mutes: readonly Range[], rate: Rate): Part[] {
  return spans
    .filter(({ from, to, frames }) => to > from && to - from <= fastestCaptioned * (frames + 0.5))
    .flatMap((span) => without({ from: secondsAt(span.from, rate), to: secondsAt(span.to, rate), span }, mutes));
}

/** A word that is heard, with a moment of it that plays. */
interface Heard {
  word: Word;
  at: number;
}

/** A word's times are a little uncertain, so it may lose a little at its ends and still count as heard. */
function hear(clip: Transcribed, index: number, transcript: Transcript, timeline: Timeline): [Heard[], Part[]] {
  const { narrated = false, mutes = [], idle = [], duration } = clip;
  const spans = audioSpans(clipPieces(timeline, index), narrated && !transcript.webcam);
  const parts = heardParts(spans, mutes, timeline.rate);
  const playing = mergeRanges(parts);
  const unharmed = mergeRanges([...playing, ...idle.flatMap((range) => without(range, mutes))]);
  const heard = (transcript.words ?? []).flatMap((word) => {
    const range = { from: word.from, to: Math.max(Math.min(word.to, duration), word.from + 0.01) };
    const lost = totalLength([range]) - totalLength(intersectRanges(range, unharmed));
    const [most] = intersectRanges(range, playing).sort((a, b) => totalLength([b]) - totalLength([a]));
    return most && lost <= Math.min(0.15, totalLength([range]) / 3) ? [{ word, at: (most.from + most.to) / 2 }] : [];
  });
  return [heard, parts];
}

/** The words of a transcript that the output's sound has, at their times in the source. */
export const heardWords = (clip: Transcribed, index: number, transcript: Transcript, timeline: Timeline): Word[] =>
  hear(clip, index, transcript, timeline)[0].map(({ word }) => word);

/** Parts that follow each other with no cut or mute between them. */
function unbrokenRuns(parts: readonly Part[]): Part[][] {
  const runs: Part[][] = [];
  for (const part of parts) {
    const [run, last] = [runs.at(-1), runs.at(-1)?.at(-1)];
    if (run && last?.to === part.from) run.push(part);
    else runs.push([part]);
  }
  return runs;
}

function transcriptCues(clip: Transcribed, index: number, transcript: Transcript, timeline: Timeline): Cue[] {
  const [heard, parts] = hear(clip, index, transcript, timeline);
  const byMoment = heard.map((each, order) => ({ ...each, order })).sort((a, b) => a.at - b.at);
  const before = (time: number): number => findLastSorted(byMoment, ({ at }) => at < time) + 1;
  const place = (part: Part, { from, to }: Range): Range[] =>
    placeRange([part.span], { from: Math.max(from, part.from), to: Math.min(to, part.to) }, timeline.rate);
  return unbrokenRuns(parts).flatMap((run) => {
    const words = run.flatMap((part) =>
      byMoment
        .slice(before(part.from), before(part.to))
        .sort((a, b) => a.order - b.order)
        .flatMap(({ word }) =>
          place(part, { from: word.from, to: Math.max(word.to, word.from + 0.01) }).map((at) => ({ ...word, ...at })),
        ),
    );
    const placed = run.flatMap((part) => place(part, part));
    const within = { from: placed[0]?.from ?? 0, to: placed.at(-1)?.to ?? 0 };
    return words.length > 0 ? cuesFromWords(words, { language: transcript.language, within }) : [];
  });
}

/** Cues of two voices, or of two clips in a transition, take turns. The earlier keeps some time to be read. */
export function inTurn(cues: readonly Cue[]): Cue[] {
  const turns: Cue[] = [];
  for (const cue of cues.toSorted((a, b) => a.from - b.from)) {
    const last = turns.at(-1);
    const from = last ? Math.max(cue.from, Math.min(last.to, last.from + 1, (last.from + cue.to) / 2)) : cue.from;
    if (last) last.to = Math.min(last.to, from);
    turns.push({ ...cue, from });
  }
  return turns.filter(({ from, to }) => to > from);
}

/** The cues of the words that are heard, on the output's clock. None reaches across a cut or a mute. */
export const placeWords = (clips: readonly Transcribed[], timeline: Timeline): Cue[] =>
  inTurn(
    clips.flatMap((clip, index) =>
      (clip.transcripts ?? []).flatMap((transcript) => transcriptCues(clip, index, transcript, timeline)),
    ),
  );

/** All of a clip's words as lines on its own clock, where those that are not heard stand apart. */
export function transcriptLines(clip: Transcribed, index: number, timeline: Timeline): { cue: Cue; heard: boolean }[] {
  const lines = (clip.transcripts ?? []).flatMap((transcript) => {
    const kept = new Set(heardWords(clip, index, transcript, timeline));
    const groups: { words: Word[]; from: number; heard: boolean }[] = [];
    for (const word of transcript.words ?? []) {
      if (groups.at(-1)?.heard === kept.has(word)) groups.at(-1)?.words.push(word);
      else groups.push({ words: [word], from: word.from, heard: kept.has(word) });
    }
    return groups.flatMap(({ words, from, heard }, at) => {
      const within = { from, to: groups[at + 1]?.from ?? clip.duration };
      return cuesFromWords(words, { language: transcript.language, within }).map((cue) => ({ cue, heard }));
    });
  });
  return lines.sort((a, b) => a.cue.from - b.cue.from);
}
