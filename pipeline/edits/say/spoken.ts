import type { ClipSpec, Cue, Edit, Range, SpokenSentence, Timeline, Word } from '../../model/index.js';
import { cuesFromWords, secondsAt } from '../../model/index.js';
import { findEdits } from '../kind.js';
import { timedWords } from './sentences.js';
import { pronouncerOf } from './voice.js';

// When a clip's sentences are heard.

/** Seconds of silence after each sentence. */
const breath = 0.3;

/** Sentences one after another, in seconds from the start of the first. */
function inTurn<T extends SpokenSentence>(sentences: readonly T[] = [], start = 0): (T & Range)[] {
  let from = start;
  return sentences.map((sentence) => {
    const range = { from, to: from + sentence.audio.facts.duration };
    from = range.to + breath;
    return { ...sentence, ...range };
  });
}

export const utteranceSeconds = (sentences: readonly SpokenSentence[] = []): number =>
  sentences.reduce((sum, { audio }) => sum + audio.facts.duration + breath, 0);

export const isVoiced = (spec: ClipSpec): boolean => findEdits(spec, 'say').length > 0;

/** Whether the length of a sentence is only an estimate, because it has not been spoken yet. */
export const isEstimated = (spec: ClipSpec): boolean =>
  findEdits(spec, 'say').some(({ sentences }) => sentences?.some(({ audio }) => audio.standIn));

/** How long a still must be to hold all that is said on it, or undefined if nothing is. */
export function spokenSeconds(spec: ClipSpec): number | undefined {
  const timed = findEdits(spec, 'say').filter(({ at = 0 }) => Number.isFinite(at));
  if (timed.length === 0) return undefined;
  return timed
    .sort((a, b) => (a.at ?? 0) - (b.at ?? 0))
    .reduce((end, { at = 0, sentences }) => Math.max(end, at) + utteranceSeconds(sentences), 0);
}

/** The sentences of all clips, in seconds of the output. */
export const placeSentences = (clips: readonly { spec: ClipSpec }[], timeline: Timeline): (SpokenSentence & Range)[] =>
  clips.flatMap(({ spec }, clip) =>
    findEdits(spec, 'say').flatMap(({ sentences }, index) =>
      inTurn(sentences, secondsAt(timeline.utterances?.[clip]?.[index] ?? 0, timeline.rate)),
    ),
  );

/** The words of one of a clip's utterances as written, in seconds from its start. */
export function spokenWords(spec: ClipSpec, { sentences }: Edit<'say'>): Word[] {
  const pronounce = pronouncerOf(spec);
  return inTurn(sentences).flatMap((sentence) => timedWords(sentence.written, sentence, pronounce));
}

/** The captions of each of a clip's utterances, in seconds from its start. */
export const spokenCues = (spec: ClipSpec): Cue[][] =>
  findEdits(spec, 'say').map((edit) =>
    cuesFromWords(edit.shown ?? spokenWords(spec, edit), {
      language: edit.sentences?.[0]?.language,
      within: { from: 0, to: utteranceSeconds(edit.sentences) },
    }),
  );
