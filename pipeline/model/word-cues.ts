import { cueText } from '../../media/text/webvtt.js';
import type { Cue } from './text-tracks.js';
import type { Range } from './timeline/time.js';
import { type Atom, atomsOf, breakCosts, endsSentence, lineWidth, type Word, widthOf } from './word-breaks.js';

export type { Word };

/** In seconds: a cue's least and most time, how long it stays after its last word, and the pause that always ends it. */
const pace = { shortest: 1, longest: 7, linger: 0.4, longPause: 1.2 };

/** The atoms from `first` up to `end` as a cue, whose second line starts at `split`. */
interface Layout {
  first: number;
  split?: number;
  end: number;
}

/** Divides atoms into the cues and lines that cost a reader least. */
function layOut(atoms: readonly Atom[], language: string | undefined): Layout[] {
  const at = (index: number): Atom => atoms[index] as Atom;
  const costOf = breakCosts(language);
  const inside = (index: number): boolean => index > 0 && index < atoms.length;
  const pauseBefore = (index: number): number => (inside(index) ? Math.max(0, at(index).from - at(index - 1).to) : 0);
  const breaks = atoms.map((atom, index) => (index > 0 ? costOf(at(index - 1), atom) : 0));
  const opensSentence = atoms.map((_, index) => index > 0 && endsSentence(at(index - 1).text));
  const widths = [0];
  for (const { space, text } of atoms) widths.push((widths.at(-1) ?? 0) + space.length + widthOf(text));
  const width = (first: number, end: number): number =>
    (widths[end] ?? 0) - (widths[first] ?? 0) - at(first).space.length;

  const lines = (first: number, end: number): { split?: number; cost: number } => {
    if (end === first + 1 || width(first, end) <= lineWidth) return { cost: 0 };
    let best = { split: first, cost: Number.POSITIVE_INFINITY };
    for (let split = first + 1; split < end && width(first, split) <= lineWidth; split += 1) {
      const [upper, lower] = [width(first, split), width(split, end)];
      const lone = split === first + 1 || split === end - 1 ? 10 : 0;
      const cost = 0.6 * (breaks[split] ?? 0) + (upper - lower) ** 2 / 130 + lone;
      if (lower <= lineWidth && cost < best.cost) best = { split, cost };
    }
    return best;
  };

  const cueCost = (first: number, end: number, split: number | undefined): number => {
    // A speaker's pause makes a place better to break at.
    let cost = 6 + (breaks[end] ?? 0) * (1 - Math.min(0.6, pauseBefore(end)));
    const whole = (first === 0 || opensSentence[first]) && (end === atoms.length || opensSentence[end]);
    for (let index = first + 1; index < end; index += 1) {
      cost += 25 * Math.max(0, pauseBefore(index) - 0.4);
      if (opensSentence[index]) cost += (index === split ? 7 : 9) + (whole ? 0 : 14);
    }
    if (!whole) cost += end === first + 1 ? 30 : Math.max(0, 18 - width(first, end));
    const room = end < atoms.length ? at(end).from - at(first).from : pace.shortest;
    return cost + 30 * Math.max(0, pace.shortest - room);
  };

  const best: (Layout & { cost: number })[] = [{ first: 0, end: 0, cost: 0 }];
  for (let end = 1; end <= atoms.length; end += 1) {
    for (let first = end - 1; first >= 0; first -= 1) {
      const tooLong = at(end - 1).to - at(first).from > pace.longest || width(first, end) > 2 * lineWidth + 1;
      if (first < end - 1 && (tooLong || pauseBefore(first + 1) >= pace.longPause)) break;
      const { split, cost: ofLines } = lines(first, end);
      const cost = (best[first]?.cost ?? 0) + ofLines + cueCost(first, end, split);
      if (cost < (best[end]?.cost ?? Number.POSITIVE_INFINITY)) best[end] = { first, split, end, cost };
    }
  }
  const chosen: Layout[] = [];
  for (let cue = best.at(-1); cue && cue.end > 0; cue = best[cue.first]) chosen.push(cue);
  return chosen.reverse();
}

/** When cues show, given when they are spoken. */
function showingTimes(spoken: readonly Range[], within: Range): Range[] {
  // Words may share one time, and their cues must still follow each other.
  const step = Math.min(0.1, (within.to - within.from) / spoken.length);
  let earliest = within.from;
  const starts = spoken.map(({ from }, index) => {
    const start = Math.min(Math.max(from, earliest), within.to - step * (spoken.length - index));
    earliest = start + step;
    return Math.max(within.from, start);
  });
  return starts.map((from, index) => {
    const next = starts[index + 1];
    const wanted = Math.max((spoken[index]?.to ?? 0) + pace.linger, from + pace.shortest);
    // A short gap between cues would be a flicker.
    const bridged = next !== undefined && next - wanted < 0.3 ? next : wanted;
    return { from, to: Math.min(bridged, from + pace.longest, within.to) };
  });
}

/** Captions for words in their spoken order: at most two lines each, broken at sentences, clauses and pauses. */
export function cuesFromWords(
  words: readonly Word[],
  { language, within = { from: 0, to: Number.POSITIVE_INFINITY } }: { language?: string; within?: Range } = {},
): Cue[] {
  if (within.to <= within.from) return [];
  const atoms = atomsOf(words);
  const layouts = layOut(atoms, language);
  const line = (first: number, end: number): string =>
    atoms
      .slice(first, end)
      .map(({ space, text }, index) => (index > 0 ? space + text : text))
      .join('');
  const spoken = layouts.map(({ first, end }) => ({ from: atoms[first]?.from ?? 0, to: atoms[end - 1]?.to ?? 0 }));
  return showingTimes(spoken, within).map((range, index) => {
    const { first, split, end } = layouts[index] as Layout;
    const text = split === undefined ? line(first, end) : `${line(first, split)}\n${line(split, end)}`;
    return { ...range, text, markup: cueText(text), ...(language && { language }) };
  });
}
