import type { Rate } from '../../../media/probe/facts.js';
import { byLanguage, type Chapter, type ChapterStart, type Cue } from '../text-tracks.js';
import { audioSpans } from './audio-clock.js';
import { inTurn, placeWords, type Transcribed } from './heard-words.js';
import { findLastSorted, intersectRanges, mergeRanges, totalLength } from './ranges.js';
import type { Range } from './time.js';
import { clipPieces, placeRange, type Span, secondsAt, type Timeline, toOutput, transitionFrames } from './timeline.js';

/** A clip's captions, which are timed to its audio, with the length of that clock. */
export interface Captioned extends Transcribed {
  cues: readonly Cue[];
  /** The cues stand in for recognised speech, so one that overlaps a mute is left out. */
  auto?: boolean;
  /** The captions of each of its utterances, in seconds from the start of that. */
  spoken?: readonly (readonly Cue[])[];
}

const spokenSpans = (clips: readonly Captioned[], timeline: Timeline): Span[][] =>
  clips.map(({ narrated = false }, clip) => audioSpans(clipPieces(timeline, clip), narrated));

/** A cue that reaches less than a frame across a pause stays on its own side, instead of showing all through it. */
function clearOfPauses(cue: Range, pauses: readonly Span[], rate: Rate): Range {
  const frame = secondsAt(1, rate) - 0.001;
  return pauses.reduce(({ from, to }, pause) => {
    const time = secondsAt(pause.from, rate);
    if (time <= from || time >= to || Math.min(time - from, to - time) >= frame) return { from, to };
    return time - from < to - time ? { from: time, to } : { from, to: time };
  }, cue);
}

export const isMostlyKept = (share: number): boolean => share >= 0.5 - 1e-6;

function isMuted(cue: Cue, { mutes = [] }: Captioned): boolean {
  const muted = totalLength(intersectRanges(cue, mutes));
  return muted > Math.min(0.15, (cue.to - cue.from) / 3);
}

/** Each cue with the share of its time that the cuts leave. */
export function keptShares(
  clips: readonly Captioned[],
  timeline: Timeline,
): { cue: Cue; clip: number; share: number }[] {
  const spans = spokenSpans(clips, timeline);
  return clips.flatMap(({ cues, duration }, clip) => {
    const seconds = (frame: number): number => secondsAt(frame, timeline.rate);
    const kept = mergeRanges((spans[clip] ?? []).map(({ from, to }) => ({ from: seconds(from), to: seconds(to) })));
    return cues.map((cue) => {
      // Running past the recording's end is not being cut.
      const to = Math.min(cue.to, duration);
      const left = totalLength(intersectRanges({ from: cue.from, to }, kept));
      return { cue, clip, share: to > cue.from ? left / (to - cue.from) : 0 };
    });
  });
}

/** The voice's cues join the track of their language, or else one whose language is not known. */
function placeSpokenCues(clips: readonly Captioned[], timeline: Timeline, others: readonly Cue[]): Cue[] {
  const tracks = [...new Set(others.map(({ language }) => language))];
  const trackFor = (language: string | undefined): string | undefined => {
    if (language === undefined) return tracks[0];
    const same = tracks.find((tag) => tag?.split('-')[0] === language.split('-')[0]);
    return same ?? (tracks.includes(undefined) ? undefined : language);
  };
  const starts = (timeline.utterances ?? []).flat().sort((a, b) => a - b);
  return clips.flatMap(({ spoken = [] }, clip) =>
    spoken.flatMap((cues, index) => {
      const frame = timeline.utterances?.[clip]?.[index] ?? 0;
      const next = starts[findLastSorted(starts, (each) => each <= frame) + 1] ?? timeline.frames;
      const [start, end] = [secondsAt(frame, timeline.rate), secondsAt(next, timeline.rate)];
      return cues.map((cue) => ({
        ...cue,
        from: start + cue.from,
        to: Math.min(start + cue.to, end),
        language: trackFor(cue.language),
      }));
    }),
  );
}

/** The cues that the cuts leave. One that is mostly cut is dropped, since its words mostly were. */
const uncutCues = (clips: readonly Captioned[], timeline: Timeline): ReturnType<typeof keptShares> =>
  keptShares(clips, timeline).filter(({ share }) => isMostlyKept(share));

export const mutedCues = (clips: readonly Captioned[], timeline: Timeline): ReturnType<typeof keptShares> =>
  uncutCues(clips, timeline).filter(({ cue, clip }) => isMuted(cue, clips[clip] as Captioned));

/** The cues that show. */
export const keptCues = (clips: readonly Captioned[], timeline: Timeline): ReturnType<typeof keptShares> =>
  uncutCues(clips, timeline).filter(({ cue, clip }) => !(clips[clip]?.auto && isMuted(cue, clips[clip])));

/**
 * Puts the cues of words in one track, in the language of the most words, however a short clip was taken. Other clips' cues of no
 * known language join that track, so that it has no holes.
 */
function withWordCues(
  byClip: readonly Cue[][],
  clips: readonly Captioned[],
  timeline: Timeline,
): { heard: Cue[]; written: Cue[] } {
  if (!clips.some(({ transcripts }) => transcripts)) return { heard: [], written: byClip.flat() };
  const [longest] = clips
    .flatMap(({ transcripts = [] }) => transcripts.filter(({ language, words }) => language && words?.length))
    .sort((a, b) => (b.words?.length ?? 0) - (a.words?.length ?? 0));
  const others = byClip.filter((_, clip) => !clips[clip]?.transcripts?.length).flat();
  const language = longest?.language ?? others[0]?.language;
  const joined = byClip.flatMap((cues) =>
    cues.some((cue) => cue.language === language)
      ? cues
      : cues.map((cue) => ({ ...cue, language: cue.language ?? language })),
  );
  return { heard: placeWords(clips, timeline).map((cue) => ({ ...cue, language })), written: joined };
}

/** The cues on the output's clock, by language and then by time. */
export function placeCues(clips: readonly Captioned[], timeline: Timeline): Cue[] {
  const [spans, { rate }] = [spokenSpans(clips, timeline), timeline];
  const pauses = spans.map((own) => own.filter(({ from, to }) => from === to));
  const byClip = clips.map((): Cue[] => []);
  for (const { cue, clip } of keptCues(clips, timeline))
    for (const part of placeRange(spans[clip] ?? [], clearOfPauses(cue, pauses[clip] ?? [], rate), rate))
      byClip[clip]?.push({ ...cue, ...part });
  const { heard, written } = withWordCues(byClip, clips, timeline);
  const voiced = placeSpokenCues(clips, timeline, [...heard, ...written]);
  // The voice's cues take turns with those of speech, so that two lines show at most.
  const joins = ({ language }: Cue): boolean => heard.length > 0 && language === heard[0]?.language;
  const shared = inTurn([...heard, ...voiced.filter(joins)]);
  return byLanguage([...shared, ...written, ...voiced.filter((cue) => !joins(cue))]).flatMap((track) =>
    track.sort((a, b) => a.from - b.from),
  );
}

/** The cues that stay although a cut takes some of their time, and so perhaps some of their words. */
export function partlyCutCues(clips: readonly Captioned[], timeline: Timeline): Cue[] {
  return keptCues(clips, timeline)
    .filter(({ cue, share }) => (1 - share) * (cue.to - cue.from) > 0.15)
    .map(({ cue }) => cue);
}

/** A chapter starts at the first moment of it that is kept, and is gone if all of it is cut. */
export function placeChapters(byClip: readonly (readonly ChapterStart[])[], timeline: Timeline): Chapter[] {
  const starts = byClip.flatMap((own, clip) =>
    own.flatMap(({ from, title }, index): ChapterStart[] => {
      const to = own[index + 1]?.from ?? Number.POSITIVE_INFINITY;
      const [start] = to > from ? toOutput(timeline, clip, { from, to }) : [];
      // One that starts under a transition must not come after the next clip's.
      const latest = secondsAt(transitionFrames(timeline, clip).out.from, timeline.rate);
      return start ? [{ from: Math.min(start.from, latest), title }] : [];
    }),
  );
  starts.sort((a, b) => a.from - b.from);
  const end = secondsAt(timeline.frames, timeline.rate);
  return starts
    .map((start, index) => ({ ...start, to: starts[index + 1]?.from ?? end }))
    .filter(({ from, to }) => to - from > 0.01);
}
