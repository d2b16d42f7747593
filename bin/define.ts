import type { Command } from 'commander';
import type * as Library from '../pipeline/index.js';
import { printable, reportFailure } from './failure.js';
import { createDisplay, type Display } from './progress.js';

export interface Context {
  library: typeof Library;
  run: Required<Library.RunOptions>;
  display: Display;
}

export interface Outcome {
  /** Printed with --json. */
  data: object;
  /** Printed without it. */
  text: string;
  /** The exit status, where the command ran but its answer is no. */
  status?: number;
}

export function examples(command: Command, lines: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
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

export interface StageFlags {
  output: string;
  preset?: string;
  audioTrack?: string[];
}

export function stageFlags(command: Command): Command {
  command
    .requiredOption('-o, --output <file>', 'the video to write')
    .option('--preset <name|file>', "by default the usual one for the output's extension, or else web-mp4")
    .option('--max-size <size>', 'never write more than this, such as 10MB; frame rate goes before sharpness')
    .option('--audio-track <n>', 'use this sound track, counted from 1; repeatable (default: mix all)', repeated);
  return writeFlags(encodingFlag(outputFlags(command)));
}

export function stageOptions<T extends StageFlags>(
  { audioTrack, ...flags }: T,
  { run }: Context,
): Omit<T, 'audioTrack'> & Library.StageOptions {
  return {
    ...withNoAudio(flags),
    ...run,
    output: (flags as StageFlags).output,
    audioTracks: audioTrack?.flatMap((text) => text.split(',').map(Number)),
  };
}

/** Sets a command's action. The library is imported only when it runs, which keeps --help quick. */
export function perform<Args extends unknown[]>(
  command: Command,
  action: (context: Context, ...args: Args) => Promise<Outcome>,
): void {
  command.action(async (...args: unknown[]) => {
    const json = command.optsWithGlobals().json === true;
    const controller = new AbortController();
    // The signal handlers are never removed, so that a second Ctrl-C cannot interrupt the clean-up.
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort(name));
    const display = await createDisplay();
    try {
      const library = await import('../pipeline/index.js');
      const run = {
        signal: controller.signal,
        onProgress: display.progress,
        onNote: (note: string) => display.say(`Note: ${note}`),
      };
      const { data, text, status = 0 } = await action({ library, run, display }, ...(args as Args));
      display.clear();
      const printed = json ? JSON.stringify({ ok: status === 0, ...data }, undefined, 2) : printable(text);
      if (printed) process.stdout.write(`${printed}\n`);
      process.exitCode = status;
    } catch (error) {
      display.clear();
      reportFailure(error, json);
    }
  });
}
