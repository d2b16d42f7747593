import { readText } from '../../../media/text/decode.js';
import type { TextOptions } from '../../../media/text/options.js';
import type { Captions } from '../../edits/index.js';
import { LineFaults } from '../../input/index.js';
import { type Cue, readCueText } from '../../model/index.js';
import { looksLikeAss, parseAss } from './ass.js';
import { withoutRolling } from './rolling.js';
import { parseTimedBlocks } from './timed-blocks.js';
import { looksLikeWords, parseWords } from './words-file.js';

/** Reads captions in any of the formats that we know, whatever their file is called. */
export function parseCues(text: string, file: string): Cue[] {
  const faults = new LineFaults(file);
  const written = looksLikeAss(text) ? parseAss(text, faults) : parseTimedBlocks(text, faults);
  if (written.length === 0 && !/^\s*WEBVTT/i.test(text))
    faults.add(
      1,
      'there are no captions in this file. Give an SRT, WebVTT, SBV or ASS file, or the JSON of "transcribe".',
    );
  faults.throwIfAny();
  const texts = written.map(({ lines }) => lines.join('\n'));
  const cues = written
    .map(({ from, to }, index) => ({
      from,
      to,
      ...readCueText(texts[index] ?? '', texts[index - 1], texts[index + 1]),
    }))
    .filter((cue) => cue.text !== '' && cue.to > cue.from);
  return withoutRolling(cues.sort((a, b) => a.from - b.from));
}

/** Reads captions, or the words that `transcribe` wrote. */
export async function readCaptionFile(file: string, options: TextOptions, language?: string): Promise<Captions> {
  const text = await readText(file, options);
  return looksLikeWords(text)
    ? { cues: [], transcripts: [{ words: await parseWords(text, file), language }] }
    : { cues: parseCues(text, file).map((cue) => (language ? { ...cue, language } : cue)) };
}

export async function readCaptions(file: string, options: TextOptions = {}): Promise<Cue[]> {
  return parseCues(await readText(file, options), file);
}
