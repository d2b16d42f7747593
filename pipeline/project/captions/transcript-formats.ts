import { subRip, webVtt } from '../../../media/text/webvtt.js';
import { type Cue, endsSentence, spacesBefore, type Word } from '../../model/index.js';
import { wordsJson } from './words-file.js';

/** Running text, with a new paragraph where the speaker pauses. */
function paragraphs(words: readonly Word[]): string {
  const spaces = spacesBefore(words);
  const text = words.map(({ text: written, from }, index) => {
    const before = words[index - 1];
    const opens = before && from - before.to >= (endsSentence(before.text) ? 1 : 4);
    return (opens ? '\n\n' : spaces[index]) + written.trim();
  });
  return words.length > 0 ? `${text.join('')}\n` : '';
}

/** What `transcribe` writes, by the file's extension. */
export const transcriptFormats: Record<string, (said: { words: Word[]; cues: Cue[] }) => string> = {
  srt: ({ cues }) => subRip(cues),
  vtt: ({ cues }) => webVtt(cues),
  txt: ({ words }) => paragraphs(words),
  json: ({ words }) => wordsJson(words),
};
