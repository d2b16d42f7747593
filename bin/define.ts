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
  /** For a command that goes on running, whose reader cannot wait for the end of the output. */
  oneLine?: boolean;
  /** Printed without it. */
  text: string;
  /** The exit status, where the command ran but its answer is no. */
  status?: number;
}

export function examples(command: Command, lines: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`);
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
    // A tour's script runs in this process, and what it logs must not get into the JSON.
    if (json) globalThis.console = new console.Console(process.stderr);
    try {
      const library = await import('../pipeline/index.js');
      const run = {
        signal: controller.signal,
        onProgress: display.progress,
        onNote: (note: string) => display.say(`Note: ${note}`),
      };
      const { data, text, oneLine, status = 0 } = await action({ library, run, display }, ...(args as Args));
      display.clear();
      const printed = json
        ? JSON.stringify({ ok: status === 0, ...data }, undefined, oneLine ? 0 : 2)
        : printable(text);
      if (printed) process.stdout.write(`${printed}\n`);
      process.exitCode = status;
    } catch (error) {
      display.clear();
      reportFailure(
        error,
        json,
        command.options.flatMap(({ long }) => long ?? []),
      );
    }
  });
}
