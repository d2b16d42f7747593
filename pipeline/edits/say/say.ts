import type { Edit, Source, SpokenSentence, TakenStep, Utterance, Word } from '../../model/index.js';
import { formatTime } from '../../model/index.js';
import { endGrace, sourceEnd } from '../checks.js';
import { clipKey, defineEdit, listed } from '../kind.js';
import { type OnStep, takenStep } from '../on-step.js';
import { sayList } from './spelling.js';
import { utteranceSeconds } from './spoken.js';

declare module '../../model/edit.js' {
  interface Edits {
    /** Without `at` it starts with its clip. It has its `sentences` once they are spoken, or their lengths estimated. */
    say: {
      text: string;
      sentences?: (SpokenSentence & { written: string })[];
      /** The words of its captions with secrets masked, in seconds from its start. */
      shown?: Word[];
    } & Partial<Omit<Utterance, 'duration'>> &
      OnStep;
  }
}

/** Seconds from a button's press to the end of what is drawn at it. */
const pressSeconds = 0.3;

/** A step that draws something waits while that shows, and before the click that ends it. Any other waits at its end. */
function restOf({ places }: TakenStep, { browser }: Source): number | undefined {
  const end = places.at(-1)?.to;
  if (end === undefined) return undefined;
  return browser?.track.clicks.find(({ time }) => time < end && time > end - pressSeconds)?.time ?? end;
}

/** A text with no time goes on from the one before. */
function joined(lines: readonly Omit<Edit<'say'>, 'kind'>[]): Omit<Edit<'say'>, 'kind'>[] {
  const all: Omit<Edit<'say'>, 'kind'>[] = [];
  for (const line of lines) {
    const last = all.at(-1);
    if (last && line.at === undefined) last.text += ` ${line.text}`;
    else all.push({ ...line });
  }
  return all;
}

export const say = defineEdit('say', {
  keys: { say: clipKey(sayList, '--say <text>', 'speak this from the start, and add it as captions', 'adds') },
  onStills: true,
  read: (written) => joined(listed('say', written.say)),
  complete: (edits, source, note, spec) =>
    edits.flatMap((edit) => {
      const [{ at = 0, step }, { duration }] = [edit, source.facts];
      if (step === undefined)
        return at >= duration && at <= duration + endGrace ? { ...edit, at: Number.POSITIVE_INFINITY } : edit;
      const taken = takenStep(edit, source, note, spec);
      return taken ? { ...edit, at: taken.from, until: taken.to, rest: restOf(taken, source) } : [];
    }),
  *check(edits, { source, ranges }) {
    for (const { at = Number.POSITIVE_INFINITY, until, path = [] } of edits) {
      if (!Number.isFinite(at) || ranges.length === 0) continue;
      const is = `is ${formatTime(at)}`;
      const isKept = ranges.some(({ from, to }) => at < to && (from - 0.001 <= at || from < (until ?? at)));
      if (until !== undefined) {
        if (!isKept) yield [path, `is on a step that is cut from ${source.name}. Keep the step, or remove its "say".`];
      } else if (at > source.facts.duration)
        yield [[...path, 'at'], `${is}, but ${sourceEnd(source)}. Use an earlier time, or "end".`];
      else if (!isKept) yield [[...path, 'at'], `${is}, which is cut from ${source.name}. Use a time that is kept.`];
    }
  },
  time: (edits) => ({
    utterances: edits.map(({ at = Number.NEGATIVE_INFINITY, until, rest, sentences }) => ({
      ...{ at, until, rest },
      duration: utteranceSeconds(sentences),
    })),
  }),
  video: null,
  audio: null,
  protects: (edits, { pause, start }) =>
    edits
      .map(({ at = start, until = Number.POSITIVE_INFINITY, sentences }) => ({
        from: at - pause / 3,
        to: Math.min(at + utteranceSeconds(sentences), until + pause / 3),
      }))
      .filter(({ from }) => Number.isFinite(from)),
  lane: null,
});
