import { readText } from '../../../media/text/decode.js';
import { oneLine } from '../../../media/text/one-line.js';
import { quote } from '../../../presets/problems.js';
import { LineFaults } from '../../input/lines.js';
import type { ChapterMark } from '../../model/text-tracks.js';
import { parseTime } from '../../model/timeline/time.js';
import { looksLikeCues, parseCues } from './captions.js';

const clock = String.raw`\d+(?::\d\d?){1,2}(?:[.,]\d{1,3})?`;
const bracketed = String.raw`[[(]?(${clock})(?:\s*[-–—]\s*${clock})?[\])]?`;
const timeFirst = new RegExp(String.raw`^(?:[-*•]\s+|\d+[.)]\s+)?${bracketed}(?:\s*[-–—:|,;]\s+|\s+|[,;])(.+)$`);
const timeLast = new RegExp(String.raw`^(?:[-*•]\s+)?(.+?)\s+(?:[-–—:|]\s+)?${bracketed}$`);

/** Reads a list typed as for a video site, `1:23 Title`, or WebVTT chapters. */
export async function readChapters(file: string): Promise<ChapterMark[]> {
  const text = await readText(file);
  if (looksLikeCues(text))
    return parseCues(text, file).map(({ from, text: title }) => ({ from, title: oneLine(title) }));
  const faults = new LineFaults(file);
  const marks: ChapterMark[] = [];
  let first = true;
  for (const [index, line] of text.split('\n').map(oneLine).entries()) {
    if (line === '' || line.startsWith('#')) continue;
    const [leading, trailing] = line.length < 1000 ? [timeFirst.exec(line), timeLast.exec(line)] : [];
    const [from, title] = [parseTime(leading?.[1] ?? trailing?.[2] ?? ''), leading?.[2] ?? trailing?.[1]];
    const heading = first && !/\d/.test(line);
    if (from !== undefined && title) marks.push({ from, title });
    else if (!heading)
      faults.add(index + 1, `${quote(line)} is not a chapter. Write a time and a title, such as "1:23 Installing".`);
    first = false;
  }
  if (marks.length === 0)
    faults.add(1, 'there are no chapters in this file. Write one a line, such as "1:23 Installing".');
  faults.throwIfAny();
  return marks.sort((a, b) => a.from - b.from);
}
