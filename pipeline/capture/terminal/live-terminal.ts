import { setTimeout } from 'node:timers/promises';
import { throwIfAborted } from '../../../media/errors.js';
import { findOnPath } from '../../../media/ffmpeg/locate.js';
import { scratchPath } from '../../../media/files/index.js';
import { limits } from '../../../media/limits.js';
import type { Activity } from '../../../media/processes/processes.js';
import { Emulator } from '../../../media/terminal/emulator/emulator.js';
import type { Grid } from '../../../media/terminal/look.js';
import type { TerminalChange } from '../../../media/terminal/recording.js';
import { terminalEnvironment } from '../../../media/terminal/shell/environment.js';
import { openPty, type Pty } from '../../../media/terminal/shell/pty.js';
import { shellSetup } from '../../../media/terminal/shell/shells.js';
import type { Keystroke, Tape, TapeLine } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { ScriptClock } from './clock/script-clock.js';
import { CommandLines, type Turn } from './command-lines.js';
import { scriptFailed } from './failure.js';

export interface RunSettings {
  tape: Tape;
  grid: Grid;
  /** Where the shell starts. */
  folder: string;
  /** A command that fails ends the take. */
  strict: boolean;
}

/** Where the system cannot tell working from waiting, a command counts as working for this many seconds. */
const presumedWork = 1;
/** A shell may rest this long on its way from Enter to the command, as fish does for its highlighter. */
const shellPause = 0.3;

function exitText({ lines: [line = ''] }: Turn, status: number): string {
  // Arguments and variables may be secret.
  const program = /^[\w./@+-]+(?=\s|$)/.exec(line.trim())?.[0];
  const subject = program ? `the line that starts with "${program}"` : 'this line';
  return status === 127 ? `A command of ${subject} was not found.` : `The shell gave status ${status} for ${subject}.`;
}

/** A tape's shell, with its screen and its clock. */
export class LiveTerminal {
  readonly emulator: Emulator;
  readonly clock: ScriptClock;
  readonly lines: CommandLines;
  readonly notes: (TapeLine & { text: string })[] = [];
  /** Whether `strict` would have failed. */
  faulty = false;
  /** The step that is under way. */
  place: TapeLine;
  private pty: Pty | undefined;
  private failure: Error | undefined;
  private exited = false;
  private statusless = false;
  private printed = 0;
  /** Commands whose output this Hide has left out. That needs no note if the screen is cleared afterwards. */
  private readonly concealed: { place: TapeLine; clears: number }[] = [];
  private enteredAt = performance.now();

  constructor(
    private readonly settings: RunSettings,
    private readonly session: Pick<Session, 'signal' | 'workspace'>,
  ) {
    const { tape, grid } = settings;
    this.place = tape.shell ?? { file: tape.file, line: 1 };
    this.emulator = new Emulator(grid, tape.look.theme, (reply) => this.pty?.write(reply));
    this.clock = new ScriptClock({
      look: () => this.look(),
      atPrompt: () => this.exited || this.lines.isAtPrompt,
      check: () => {
        throwIfAborted(session.signal);
        if (this.failure) throw this.failure;
      },
      onRestless: (seconds) =>
        this.note(
          this.lines.turn.place ?? this.place,
          `A program was still working after ${seconds} s, so the clock ran on in real time, and another machine may give another video. To give it longer, use Wait with a timeout, such as Wait@5m.`,
        ),
    });
    this.lines = new CommandLines(this.emulator, {
      apply: (change) => this.apply(change),
      time: () => this.clock.stamp,
      onEnd: (turn, status) => {
        this.statusless ||= status === undefined;
        if (status && !turn.interrupted) this.fault(turn.place ?? this.place, exitText(turn, status));
      },
      onConcealed: ({ place }) => this.concealed.push({ place: place ?? this.place, clears: this.emulator.clears }),
    });
  }

  note({ file, line }: TapeLine, text: string): void {
    this.notes.push({ file, line, text });
  }

  setHidden(hidden: boolean): void {
    this.lines.setHidden(hidden);
    const missed = this.concealed.splice(0).find(({ clears }) => clears === this.emulator.clears);
    if (missed && !hidden)
      this.note(
        missed.place,
        'This command ran under Hide, so what it printed is left out. To show that, put Show before its Enter. Otherwise, run clear before Show.',
      );
  }

  /** A note, or with `strict` a failure. */
  fault(place: TapeLine, text: string): void {
    this.faulty = true;
    if (this.settings.strict)
      this.failure ??= scriptFailed(place, `${text} With strict, that fails the build.`, this.emulator);
    else this.note(place, text);
  }

  apply(change: TerminalChange): void {
    this.emulator.apply(change);
    this.clock.record(change);
  }

  /** For a shell whose marks do not reach us. */
  private get seemsPrompted(): boolean {
    return this.emulator.lineText(this.emulator.cursorLine).endsWith('>');
  }

  private async look(): Promise<Activity> {
    const { state, isEntering } = this.lines;
    const running = state === 'running' || isEntering || (state === 'starting' && !this.seemsPrompted);
    const seconds = (performance.now() - this.enteredAt) / 1000;
    const activity = await this.pty?.look?.();
    if (!activity) return setTimeout(10, { busy: running && seconds < presumedWork, changed: false, alone: !running });
    return { ...activity, busy: activity.busy || (activity.alone && running && seconds < shellPause) };
  }

  private receive(text: string): void {
    this.printed += text.length;
    if (this.printed <= limits.terminalOutput) {
      this.lines.output(text);
      return;
    }
    const cause = `Programs have printed more than the limit of ${limits.terminalOutput / 1e6} million characters. Print less, for example through head.`;
    this.failure ??= scriptFailed(this.lines.turn.place ?? this.place, cause, this.emulator);
    this.clock.interrupt();
  }

  /** Starts the shell, and waits for its first prompt. */
  async start(): Promise<void> {
    const { tape, grid, folder } = this.settings;
    const name = tape.shell?.name ?? (process.platform === 'win32' ? 'cmd' : 'bash');
    const { args, env: own } = await shellSetup(name, scratchPath(this.session.workspace));
    const env = terminalEnvironment({ ...own, ...tape.env });
    const find = async (program: string): Promise<string | undefined> => findOnPath(program, { env, folder });
    for (const required of tape.requires)
      if (!(await find(required.program)))
        throw scriptFailed(required, `The tape requires ${required.program}, which is not on PATH. Install it.`);
    const program = (await find(name)) ?? (await findOnPath(name));
    if (!program)
      throw scriptFailed(this.place, `The shell ${name} is not on PATH. Install it, or choose another with Set Shell.`);
    this.session.signal?.addEventListener('abort', () => this.clock.interrupt(), { once: true });
    const onExit = (status: number): void => {
      this.exited = true;
      if (status !== 0 && this.lines.state !== 'starting' && !/^(exit|logout)?$/.test(this.lines.turn.lines.join()))
        this.fault(this.place, `The shell exited with status ${status}.`);
      this.clock.interrupt();
    };
    this.pty = await openPty({ program, args, folder, env, ...grid, onOutput: (text) => this.receive(text), onExit });
    const prompted = (): boolean => this.exited || this.lines.state !== 'starting' || this.seemsPrompted;
    const ready = await this.clock.catchUp({ condition: { holds: prompted, timeout: limits.settleSeconds } });
    if (!ready || this.exited)
      throw scriptFailed(this.place, `The shell ${name} gave no prompt. Check that ${program} runs.`, this.emulator);
  }

  press({ normal, application }: Keystroke): void {
    if (this.exited)
      throw scriptFailed(
        this.place,
        'The shell has exited, so nothing can be typed. Remove what ends it.',
        this.emulator,
      );
    const { modes, buffer } = this.emulator.terminal;
    const text = (modes.applicationCursorKeysMode && application) || normal;
    this.clock.keySent(text);
    const scrolledBack = buffer.active.baseY - buffer.active.viewportY;
    if (scrolledBack > 0) this.apply({ kind: 'scroll', rows: scrolledBack });
    if (this.lines.state !== 'running' && /[\r\n]/.test(text)) this.enteredAt = performance.now();
    this.lines.key(text, this.place);
    this.pty?.write(text);
  }

  /** Whether lines that are typed wait for a program to read them, as they do unless one edits its own. */
  async buffersLines(): Promise<boolean> {
    return (await this.pty?.buffersLines()) ?? false;
  }

  /** Call it after the last step. Says so if commands went unchecked, which a script that replaces the shell's hooks causes. */
  async finish(): Promise<void> {
    const { state, turn } = this.lines;
    if (state === 'running') this.lines.keepCommand();
    const isUnheard = state === 'running' && turn.linesFed > 0 && (await this.pty?.look?.())?.alone;
    const isUnchecked = state === 'starting' || this.statusless;
    // Without strict that needs no note, but a strict build must not take this take from the cache.
    this.faulty ||= isUnchecked;
    if (!this.exited && (isUnheard || (this.settings.strict && isUnchecked)))
      this.fault(
        turn.place ?? this.settings.tape.shell ?? this.place,
        'From here on, the shell does not tell of its commands, so they are not checked, concealed or listed. Use bash, zsh, fish or PowerShell, and add to its prompt hook instead of replacing it.',
      );
    if (this.failure) throw this.failure;
  }

  async close(): Promise<void> {
    await this.pty?.close();
  }
}
