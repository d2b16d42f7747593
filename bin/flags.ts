import { type Command, InvalidArgumentError, Option } from 'commander';
import { editKeys } from '../pipeline/flags.js';
import type { StageOptions } from '../pipeline/index.js';
import type { Context } from './define.js';

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function once(value: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError('The flag was given before. Give it only once.');
  return value;
}

export function writeFlags(command: Command): Command {
  return command
    .option('--force', 'replace a file that screencast did not write')
    .option('--dry-run', 'check everything and print the plan, but write nothing');
}

export function encodingFlag(command: Command): Command {
  return command.option('--encoding <name>', 'the code page of text files that are not Unicode, such as windows-1250');
}

/** The flags that adjust a preset. `record` has its own --fps. */
export function outputFlags(command: Command): Command {
  if (!command.options.some(({ long }) => long === '--fps')) command.option('--fps <n>', 'frames a second');
  return command
    .option('--width <pixels>', 'at most this wide; the shape is kept, and nothing is enlarged')
    .option('--height <pixels>', 'at most this tall')
    .option('--quality <n>', "on the encoder's own scale, where lower is better")
    .option('--effort <level>', 'fast, balanced (default) or small')
    .option('--no-audio', 'leave the sound out')
    .option('--loudness <LUFS>', 'bring the sound to this level, such as -16');
}

/** Commander gives --no-audio as `audio: false`, and `audio: true` without it. */
export function withNoAudio<T extends object>(flags: T): T {
  const { audio, ...rest } = flags as T & { audio?: unknown };
  return (typeof audio === 'boolean' ? { ...rest, ...(!audio && { noAudio: true }) } : flags) as T;
}

/** Adds the flags of these edits' keys, or of all. Each value goes under its key's name. */
export function editFlags(command: Command, names = Object.keys(editKeys)): Command {
  for (const [name, { flag, help, repeat }] of Object.entries(editKeys).filter(([each]) => names.includes(each))) {
    const option = new Option(flag, repeat && repeat !== 'refused' ? `${help}; repeatable` : help).helpGroup('Edits:');
    option.attributeName = () => name;
    if (repeat === 'refused') option.argParser(once);
    else if (repeat)
      option.argParser(repeat === 'adds' ? repeated : (value, earlier: string[] = []) => repeat(earlier, value));
    command.addOption(option);
  }
  return command;
}

/** The flags for recognising speech. `publish` has its own --language. */
export function speechFlags(command: Command, group = 'Speech, for --captions auto:'): Command {
  const terms = new Option('--term <word>', 'how a name is spelt, such as kubectl; repeatable').argParser(repeated);
  terms.attributeName = () => 'terms';
  const all = [
    new Option('--model <name|folder>', 'the Whisper model, such as tiny, base or small'),
    new Option('--language <tag>', 'the language that is spoken (default: detected)'),
    terms,
  ];
  for (const option of all)
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option.helpGroup(group));
  return command;
}

export function stageFlags(command: Command, edits: string[]): Command {
  command
    .option('-o, --output <file>', 'the video to write (default: a new name beside the source)')
    .option('--preset <name|file>', "by default the usual one for the output's extension, or else web-mp4")
    .option('--max-size <size>', 'never write more than this, such as 10MB; frame rate goes before sharpness');
  outputFlags(command).option('--burn-captions', 'draw the captions on the picture, instead of as a track');
  return speechFlags(editFlags(writeFlags(encodingFlag(command)), edits));
}

export const stageOptions = <T extends StageOptions>(flags: T, { run }: Context): T => ({
  ...withNoAudio(flags),
  ...run,
});

/** The flags that trim and transcode share. */
export const trimFlags = (command: Command): Command => stageFlags(command, Object.keys(editKeys));
