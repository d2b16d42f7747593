import { displayPath, memoize } from '../../../media/files/index.js';
import type { Scan, Sighting } from '../../edits/index.js';
import {
  canRead,
  chapterStarts,
  clipCues,
  findDismissal,
  findEdits,
  findSearches,
  placeName,
  redactedBoxes,
  redactionsFor,
  replaceEdits,
  searchedTexts,
} from '../../edits/index.js';
import type { Clip, Source } from '../../model/index.js';
import { factsVersion, formatRange, formatTime, intersectRanges, mergeRanges } from '../../model/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import { withPageText } from './page-text.js';
import { isTerminal } from './terminal/source.js';
import { fold } from './text/looks.js';
import { secretsIn } from './text/rules.js';
import { wordsIn } from './text/words.js';

/** Raise it when a scan of the same source would find other things. */
const scanVersion = 1;

/** The entry holds boxes and hints, but no text and no pixels. The reader loads only where there is none. */
function scanOnce(tasks: TaskGroup, source: Source, texts: readonly string[]): Promise<Scan> {
  return memoize(['scan', scanVersion, factsVersion, source.identity, texts], async () =>
    isTerminal(source)
      ? (await import('./terminal/scan-take.js')).scanTake(source, texts, tasks.signal)
      : (await import('./scan-source.js')).scanSource(tasks, source, texts),
  );
}

export async function cachedScan(tasks: TaskGroup, source: Source, texts: readonly string[]): Promise<Scan> {
  if (!source.browser) return scanOnce(tasks, source, texts);
  const readable = texts.filter((text) => canRead(source, text));
  const { sightings, skipped } = await scanOnce(tasks, source, readable);
  const renumbered = sightings.map((each) =>
    each.text === undefined ? each : { ...each, text: texts.indexOf(readable[each.text] ?? '') },
  );
  return withPageText({ sightings: renumbered, skipped }, source, texts);
}

/** A found secret is kept only as its first characters and its length, so a word that has those is taken for it. */
function mentions(words: string, { hint, length, text }: Sighting, texts: readonly string[]): boolean {
  if (text !== undefined) return wordsIn(words, texts[text] ?? '').length > 0;
  const start = fold(hint.slice(0, -1));
  const alike = (word: string): boolean =>
    Math.abs(word.length - length) <= 1 + length / 8 && fold(word).startsWith(start);
  return start !== '' && words.split(/[\s"'=:,;@]+/).some(alike);
}

/** What a scan leaves for its user to check: text that it skipped, and matches that also stand in the words around the video. */
export function* scanNotes(
  { spec, source, ranges, webcam }: Clip,
  { sightings, skipped }: Scan,
  texts: readonly string[],
  title = '',
): Generator<string> {
  const hurried = mergeRanges(ranges).flatMap((range) => intersectRanges(range, skipped));
  if (hurried.length > 0)
    yield `In ${source.name}, text goes by faster than it can be read at ${hurried.slice(0, 8).map(formatRange).join(', ')}${hurried.length > 8 ? ' and later' : ''}. Look there yourself.`;
  for (const { text = '', path = [] } of findSearches(spec))
    if (!canRead(source, text))
      yield `${spec.place?.(...path)} is not in the Latin alphabet, so it is found only in the page's own text, and not in images, videos or a canvas.`;
  const callouts = findEdits(spec, 'callouts');
  const unread = [
    ...callouts.flatMap((edit) => (edit.draws === 'image' ? displayPath(edit.image.file) : [])),
    ...(webcam ? [webcam.name] : []),
  ];
  for (const name of new Set(unread))
    yield `${name} is drawn over ${source.name}, and is neither scanned nor redacted. Look at it, or scan the built video.`;
  const live = sightings.filter((sighting) => findDismissal(sighting, spec) < 0);
  const written = [
    { where: 'The title', words: title },
    ...callouts.flatMap((edit) =>
      edit.draws === 'label'
        ? { where: `The label at ${formatTime(edit.from)} of ${source.name}`, words: edit.text.text }
        : [],
    ),
    ...findEdits(spec, 'say').map(({ path, text }) => ({ where: placeName(spec, path), words: text })),
    ...clipCues(spec).map(({ from, text }) => ({
      where: `The caption at ${formatTime(from)} of ${source.name}`,
      words: text,
    })),
    ...chapterStarts(spec).map(({ from, title: words }) => ({
      where: `The chapter at ${formatTime(from)} of ${source.name}`,
      words,
    })),
  ];
  for (const { where, words } of written) {
    const hint = live.find((sighting) => mentions(words, sighting, texts))?.hint;
    if (hint)
      yield `${where} seems to hold "${hint}", which was found on screen. No redaction hides it there, so reword it.`;
    else if (secretsIn(words).length > 0 || texts.some((text) => wordsIn(words, text).length > 0))
      yield `${where} holds a secret or a text that you look for. No redaction hides it there, so reword it.`;
  }
}

/** A clip whose searches have become boxes. */
export async function withMatchesCovered(tasks: TaskGroup, clip: Clip, title?: string): Promise<Clip> {
  const { spec } = clip;
  const { note } = tasks.session;
  const texts = searchedTexts(clip.spec);
  const scan = await cachedScan(tasks, clip.source, texts);
  for (const text of scanNotes(clip, scan, texts, title)) note(text);
  for (const search of findSearches(spec))
    if (redactionsFor(spec, scan.sightings, texts, [search]).length === 0)
      note(
        `${spec.place?.(...(search.path ?? [])) ?? 'The search'} finds nothing in ${clip.source.name}. A scan can miss things, so watch the result.`,
      );
  const boxes = [...redactedBoxes(spec), ...redactionsFor(spec, scan.sightings, texts)];
  return {
    ...clip,
    spec: replaceEdits(
      spec,
      'redact',
      boxes.map((box) => ({ ...box, kind: 'redact' })),
    ),
  };
}
