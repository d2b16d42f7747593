import { randomUUID } from 'node:crypto';
import type { IPty } from '@lydell/node-pty';
import { ScreencastError } from '../../errors.js';
import { runTool } from '../../ffmpeg/process.js';
import { endTree, processesOf } from '../../processes/end-tree.js';
import { ownerVariable, type Processes, type Tree } from '../../processes/processes.js';
import type { Grid } from '../look.js';

export interface PtyOptions extends Grid {
  program: string;
  args: string[];
  folder: string;
  env: Record<string, string>;
  onOutput(text: string): void;
  onExit(status: number): void;
}

/** A program in a pseudo-terminal. */
export interface Pty extends Pick<Processes, 'look'> {
  write(text: string): void;
  /** Whether the terminal is in canonical mode. False where that is not known. */
  buffersLines(): Promise<boolean>;
  /** Ends the program and all that it started. */
  close(): Promise<void>;
}

export async function openPty({ program, args, folder, env, onOutput, onExit, ...grid }: PtyOptions): Promise<Pty> {
  const owner = randomUUID();
  let child: IPty;
  try {
    const { spawn } = await import('@lydell/node-pty');
    const size = { cols: grid.columns, rows: grid.rows };
    child = spawn(program, args, { ...size, name: env.TERM, cwd: folder, env: { ...env, [ownerVariable]: owner } });
  } catch (cause) {
    const said = String((cause as Error).message).split('\n')[0];
    throw new ScreencastError(
      'tool-missing',
      `A terminal cannot be opened for ${program}: ${said}\nInstall again with optional dependencies, on Windows, macOS or a Linux with glibc.`,
      { cause },
    );
  }
  const started = child;
  const listener = started.onData(onOutput);
  const tree: Tree = { root: started.pid, owner };
  started.onExit(() => {
    tree.exited = Date.now();
  });
  const exitListener = started.onExit(({ exitCode, signal }) => onExit(signal ? 128 + signal : exitCode));
  const processes = processesOf(tree, Reflect.get(started, 'ptsName'));
  return {
    look: processes.look,
    write: (text) => void (tree.exited || started.write(text)),
    async buffersLines() {
      let modes = '';
      const query = [process.platform === 'linux' ? '-F' : '-f', Reflect.get(started, 'ptsName'), '-a'];
      if (process.platform !== 'win32')
        await runTool('/bin/stty', query, { onLine: (line) => (modes += ` ${line}`) }).catch(String);
      return /\sicanon\b/.test(modes);
    },
    async close() {
      for (const each of [listener, exitListener]) each.dispose();
      await endTree(processes, { signals: ['SIGHUP', 'SIGTERM'], grace: 2 });
      if (process.platform !== 'win32') return;
      // Closing the console ends whatever else is attached to it. node-pty would first list those through the shell,
      // which is gone by now, and so print a stack trace and wait 5 s.
      Object.assign(Reflect.get(started, '_agent'), { _getConsoleProcessList: async () => [] });
      started.kill();
    },
  };
}
