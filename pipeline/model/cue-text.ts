import { decodeHTMLStrict } from 'entities/decode';
import { cueText } from '../../media/text/webvtt.js';
import type { Cue } from './text-tracks.js';
import type { Range } from './timeline/time.js';

/** A cue as its file has it. */
export interface WrittenCue extends Range {
  lines: string[];
}

/** An entity for a control character, such as &#10;, would end the cue. */
const decodeEntities = (text: string): string =>
  text.replace(/&#?\w{1,32};/g, (entity) => decodeHTMLStrict(entity).replace(/\p{Cc}/gu, ' '));

const tagPattern = /<(\/?)(i|b|u|s|em|strong|font|span|ruby|rt|lang|c|v)([ .][^<>]{0,200})?>/gi;
const emphasis: Record<string, string> = { i: 'i', em: 'i', b: 'b', strong: 'b', u: 'u' };

/** Removes what other formats leave behind: ASS overrides and breaks, MicroDVD codes, and the times of single words. */
function withoutLeftovers(text: string): string {
  const hasOverrides = /\{\\/.test(text);
  return (
    text
      .replace(/\{\\([ibu])([01])\}/g, (_, name: string, on: string) => `<${on === '1' ? '' : '/'}${name}>`)
      .replace(/\{\\[^}]{0,200}\}|\{[yY]:[ibus,]+\}|\{[cC]:\$[0-9a-fA-F]{6}\}|<[\d:]{3,9}\.\d+>/g, '')
      .replace(/\{([ibu])\}(.*?)\{\/\1\}/gs, '<$1>$2</$1>')
      // With a space on both sides, <br> is a word of the sentence.
      .replace(/(?<! )<br ?\/?>|<br ?\/?>(?![ .,])|\[br\]/gi, '\n')
      // In a Windows path, \N is no line break.
      .replace(/\S*\\[Nh]\S*/g, (word) =>
        /^\W*[a-z]:\\|\\[^Nh]|\\N$/i.test(word) && !hasOverrides
          ? word
          : word.replaceAll('\\N', '\n').replace(/\\h(?![a-z]{2})/g, ' '),
      )
  );
}

/** Whether a tag styles its cue. One that is never closed, or stands in the sentence like a word, is what the narrator said. */
function isStyling(tag: RegExpExecArray, text: string, previous: string, next: string): boolean {
  const [whole, closing, name = '', attributes] = tag;
  const [before, after] = [text.slice(0, tag.index), text.slice(tag.index + whole.length)];
  const [opener, closer] = [new RegExp(`<${name}[ .>]`, 'i'), new RegExp(`</${name}>`, 'i')];
  const asWords = new RegExp(`\\S <${name}> [^<>]* </${name}>( |[.,]|$)`, 'i').test(text);
  if (asWords) return false;
  // Italics often run on from one cue into the next.
  if (closing) return opener.test(before) || (after.trim() === '' && opener.test(previous) && !closer.test(previous));
  const opensLine = /(^|\n)(<[^<>]*>|[\s-])*$/.test(before);
  return closer.test(after) || (opensLine && (attributes !== undefined || (closer.test(next) && !opener.test(next))));
}

/** A cue's text, plain and as WebVTT. Emphasis and speakers' names are kept, and other styling is dropped. */
export function readCueText(written: string, previous = '', next = ''): Pick<Cue, 'markup' | 'text'> {
  const source = withoutLeftovers(written);
  const cue = { markup: '', text: '' };
  const open: string[] = [];
  const say = (words: string): void => {
    cue.text += decodeEntities(words);
    cue.markup += cueText(decodeEntities(words));
  };
  let at = 0;
  for (const tag of source.matchAll(tagPattern)) {
    if (!isStyling(tag, source, previous, next)) continue;
    say(source.slice(at, tag.index));
    at = tag.index + tag[0].length;
    const [, closing, name = '', attributes = ''] = tag;
    const [kept, speaker] = [emphasis[name.toLowerCase()], name === 'v' && attributes.replace(/^\S*/, '').trim()];
    if (speaker) say(`${/\S$/.test(cue.text) ? ' ' : ''}${speaker}: `);
    if (!kept || (closing && !open.includes(kept))) continue;
    if (closing) open.splice(open.lastIndexOf(kept), 1);
    else open.push(kept);
    cue.markup += `<${closing}${kept}>`;
  }
  say(source.slice(at));
  const tidy = (text: string): string =>
    text
      .replace(/\s*\n\s*/g, '\n')
      .replace(/: +/g, ': ')
      .trim();
  return {
    markup:
      tidy(cue.markup) +
      open
        .reverse()
        .map((name) => `</${name}>`)
        .join(''),
    text: tidy(cue.text),
  };
}
