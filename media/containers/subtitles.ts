import { type FfmpegOptions, runFfmpeg } from '../ffmpeg/run.js';
import type { Toolchain } from '../ffmpeg/toolchain.js';
import type { ContainerFacts, TextStream } from '../probe/facts.js';
import { safeInputOptions } from '../probe/scan.js';

interface TimedText {
  from: number;
  to: number;
  text: string;
}

const wordJoiner = '\u2060';

/**
 * Plain text as ASS, for ffmpeg to encode as an MP4's text track. It reads tags out of SRT and WebVTT, and from ASS only
 * what follows a backslash, so an invisible character goes after each of those.
 */
export function plainAss(cues: readonly TimedText[]): string {
  const clock = (seconds: number): string => {
    const centiseconds = Math.round(seconds * 100);
    return `${Math.floor(centiseconds / 360_000)}${new Date(centiseconds * 10).toISOString().slice(13, 22)}`;
  };
  const escaped = (text: string): string =>
    text
      .replace(/\\(?=[nNh{}])/g, `\\${wordJoiner}`)
      .replaceAll('{\\', `{${wordJoiner}\\`)
      .replaceAll('\n', '\\N');
  const events = cues
    .filter(({ from, to }) => clock(from) !== clock(to))
    .map(({ from, to, text }) => `Dialogue: 0,${clock(from)},${clock(to)},Default,,0,0,0,,${escaped(text)}\n`);
  return `[Script Info]
ScriptType: v4.00+
PlayResY: 288

[V4+ Styles]
Format: Name, Fontname, Fontsize, PrimaryColour, Alignment
Style: Default,Arial,16,&Hffffff,2

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
${events.join('')}`;
}

/** These are read as they are stored, tags and all. Through ffmpeg's decoder, the \n of C:\new would become a line break. */
const storedForms: Record<string, string> = { subrip: 'srt', webvtt: 'webvtt' };

export const holdsMarkup = ({ codec }: TextStream): boolean => codec in storedForms;

/** The cues of a file's subtitle stream, on the recording's own clock. Their text is plain unless the stream `holdsMarkup`. */
export async function readSubtitleStream(
  tools: Toolchain,
  file: string,
  { origin }: ContainerFacts,
  stream: TextStream,
  options: FfmpegOptions,
): Promise<TimedText[]> {
  const seconds = (stamp: string): number =>
    stamp
      .replace(',', '.')
      .split(':')
      .reduce((sum, part) => 60 * sum + Number(part), 0);
  // An origin this near 0 is only an encoder's delay.
  const zero = Math.abs(origin) < 0.1 ? 0 : origin;
  const stored = storedForms[stream.codec];
  const command = {
    inputs: [{ url: `file:${file}`, options: [...safeInputOptions, '-copyts'] }],
    outputs: [
      {
        url: 'pipe:1',
        options: ['-map', `0:${stream.index}`, '-c:s', stored ? 'copy' : 'text', '-f', stored ?? 'srt'],
      },
    ],
  };
  const lines: string[] = [];
  await runFfmpeg(tools, command, { ...options, onLine: (line) => lines.push(line) });
  return lines
    .join('\n')
    .split(/(?:^|\n\n)(?:.+\n)?(?=[\d:,.]+ --> )/)
    .flatMap((block) => {
      const [, from = '', to = '', said = ''] = /^([\d:,.]+) --> ([\d:,.]+).*\n([\s\S]*)/.exec(block) ?? [];
      const text = (stored ? said : said.replace(/\\([{}])(\{\})?/g, '$1'))
        .replaceAll(wordJoiner, '')
        .replace(/\s*\n\s*/g, '\n')
        .trim();
      return text ? { from: Math.max(0, seconds(from) - zero), to: seconds(to) - zero, text } : [];
    });
}
