import { cueText } from '../../../media/text/webvtt.js';
import type { Cue, Range, Word } from '../../model/index.js';
import { byLanguage, intersectRanges, maskText, mergeRanges, spacesBefore } from '../../model/index.js';
import { secretsIn } from '../scan/text/rules.js';
import { spokenMatches } from './spoken-text.js';

/** Reads items as one text. Gives each with its secrets masked, and whether one runs on into it from the item before. */
function masked<T extends Word>(items: readonly T[], texts: readonly string[]): { item: T; runsOn: boolean }[] {
  const spaces = spacesBefore(items);
  let whole = '';
  const places = items.map(({ text }, index): Range => {
    whole += (spaces[index] ?? '') + text.replaceAll('\n', ' ');
    return { from: whole.length - text.length, to: whole.length };
  });
  const spent = new RegExp(maskText.replace(/\W/g, '\\$&'), 'g');
  // A mask from an earlier pass is no match itself.
  const searched = whole.replace(spent, '*'.repeat(maskText.length));
  const hits = mergeRanges([...spokenMatches(searched, texts), ...secretsIn(searched, 'exact')]);
  return items.map((item, index) => {
    const place = places[index] as Range;
    const text = intersectRanges(place, hits).reduceRight(
      (rest, { from, to }) => rest.slice(0, from - place.from) + maskText + rest.slice(to - place.from),
      item.text,
    );
    const runsOn = intersectRanges({ from: place.from - 1, to: place.from + 1 }, hits).some(
      ({ from, to }) => from < place.from && to > place.from,
    );
    return { item: text === item.text ? item : { ...item, text }, runsOn };
  });
}

/** The words, with one mask in the place of those that say a secret or one of these texts. */
export function maskWords(words: readonly Word[], texts: readonly string[]): Word[] {
  const result: Word[] = [];
  for (const { item, runsOn } of masked(words, texts)) {
    const last = runsOn ? result.pop() : undefined;
    result.push(last ? { ...last, text: last.text + item.text.slice(maskText.length), to: item.to } : item);
  }
  return result;
}

/** The same for cues. One that is masked loses its emphasis. */
export const maskCues = (cues: readonly Cue[], texts: readonly string[]): Cue[] =>
  byLanguage(cues).flatMap((track) =>
    masked(track, texts).map(({ item }, index) =>
      item === track[index] ? item : { ...item, markup: cueText(item.text) },
    ),
  );
