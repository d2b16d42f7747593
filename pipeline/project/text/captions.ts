import { decodeHTMLStrict } from 'entities/decode';
import { readText } from '../../../media/text/decode.js';
import { cueText } from '../../../media/text/webvtt.js';
import { quote } from '../../../presets/problems.js';
import { LineFaults } from '../../input/lines.js';
import type { Cue } from '../../model/text-tracks.js';
import { parseTime, type Range } from '../../model/timeline/time.js';

/** An entity for a control character, such as &#10;, would end the cue. */
const decodeEntities = (text: string): string =>
  text.replace(/&#?\w{1,32};/g, (entity) => decodeHTMLStrict(entity).replace(/\p{Cc}/gu, ' '));

/** Styling that is dropped. Anything else in angle brackets, such as List<String>, is what the speaker said. */
const styling = /\{\\[^}]{0,200}\}|<\/?(?:font|span|ruby|rt|lang|[cv])(?:[ .][^<>]{0,200})?>|<[\d:]{3,9}\.\d+>/g;

function styled(written: string): Pick<Cue, 'markup' | 'text'> {
  const cleaned = written
    .replace(/<\/?font\b[^<>]*>/gi, '')
    .replace(styling, '')
    .replace(/<br ?\/?>|\\N(?![a-z])/g, '\n');
  const parts = cleaned
    .replace(/\s*\n\s*/g, '\n')
    .trim()
    .split(/(<\/?[ibuIBU](?:\.[\w.-]*)?>)/);
  const asMarkup = (part: string, index: number): string =>
    index % 2 === 1 ? part.toLowerCase().replace(/\..*/, '>') : cueText(decodeEntities(part));
  return {
    markup: parts.map(asMarkup).join(''),
    text: decodeEntities(parts.filter((_, index) => index % 2 === 0).join('')),
  };
}

const stamp = String.raw`\d+(?: ?[:.,] ?\d+){1,3}`;
const timing = new RegExp(String.raw`^(${stamp})\s*[-–—]+ ?>\s*(${stamp})(?:\s.*)?$`);

function timeOf(written: string): number | undefined {
  // Some editors put a colon before the milliseconds, or full stops throughout.
  const fields = written.replaceAll(' ', '').split(/[:.,]/);
  const fraction = fields.length === 4 || /[.,] ?\d+$/.test(written) ? `.${fields.pop()}` : '';
  return parseTime(fields.join(':') + fraction);
}

export const looksLikeCues = (text: string): boolean => text.split('\n').some((line) => timing.test(line.trim()));

/** Reads SRT or WebVTT. Subtitle libraries refuse the loose timestamps of hand-made files, or skip those cues unsaid. */
export function parseCues(text: string, file: string): Cue[] {
  const lines = text.split('\n').map((line) => line.trim());
  const webVtt = /^\s*WEBVTT/i.test(text);
  const faults = new LineFaults(file);
  const cues: (Range & { lines: string[] })[] = [];
  let aside = webVtt;
  for (const [index, line] of lines.entries()) {
    const [, start, end] = timing.exec(line) ?? [];
    const opensBlock = !lines[index - 1];
    if (start && end) {
      const [from, to] = [timeOf(start), timeOf(end)];
      if (from === undefined || to === undefined || to < from)
        faults.add(index + 1, `${quote(line)} is not a start and a later end. Correct the times.`);
      else cues.push({ from, to, lines: [] });
      aside = false;
    } else if (/^[\d:.,]+\s*-+>|^\d+:\d+\S*\s.*-->|^\d+:\d\d:\S+[\s-]+\d+:\d\d:\S+$/.test(line)) {
      faults.add(index + 1, `${quote(line)} cannot be read as times. Write them as 00:01:02,500 --> 00:01:04,000.`);
    } else if (webVtt && opensBlock && /^(NOTE|STYLE|REGION)(\s|$)/.test(line)) aside = true;
    else if (line === '') aside = false;
    else {
      const next = lines[index + 1] || lines[index + 2] || '';
      const label = /^\d+$/.test(line)
        ? timing.test(opensBlock ? next : (lines[index + 1] ?? ''))
        : webVtt && opensBlock && timing.test(lines[index + 1] ?? '');
      if (!aside && !label) cues.at(-1)?.lines.push(line);
    }
  }
  if (cues.length === 0 && !webVtt) faults.add(1, 'there are no captions in this file. Give an SRT or WebVTT file.');
  faults.throwIfAny();
  return cues
    .map(({ from, to, lines: said }) => ({ from, to, ...styled(said.join('\n')) }))
    .filter((cue) => cue.text.trim() !== '' && cue.to > cue.from)
    .sort((a, b) => a.from - b.from);
}

export async function readCaptions(file: string): Promise<Cue[]> {
  return parseCues(await readText(file), file);
}
