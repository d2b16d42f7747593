import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { shippedFile } from '../files/index.js';
import type { Notice } from './end-tree.js';
import { clearLeftovers, type Leftovers } from './leftovers.js';
import type { Tree } from './processes.js';

/** Sees to it that a process tree and some folders are gone, however this process ends. */
export interface Guard {
  /** Call it as soon as the child is spawned. */
  watch(child: ChildProcess, tree: Omit<Tree, 'root'>): void;
  addFolder(folder: string): void;
  /** Ends the tree and removes the folders now. */
  clear(): Promise<void>;
}

/** A shell holds the input until it ends, in a fortieth of the memory that a waiting Node takes. */
const waitThenRun = 'input=$(cat); printf %s "$input" | "$@"';

/**
 * No code of ours runs when a signal kills this process. So a reaper waits in a session of its own for the end of a
 * pipe, which the system then closes. At `process.exit` or an uncaught error, one runs before this process is gone.
 */
export function startGuard(notice?: Notice): Guard {
  const leftovers: Leftovers = { notice };
  const script = shippedFile('dist/reaper.js');
  const env = { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' };
  const options = { env, cwd: tmpdir(), windowsHide: true };
  const [program, args] =
    process.platform === 'win32'
      ? [process.execPath, [script]]
      : ['/bin/sh', ['-c', waitThenRun, 'sh', process.execPath, script]];
  const reaper = spawn(program, args, { ...options, detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  // Without a reaper, the ordinary clean-up still works.
  for (const emitter of [reaper, reaper.stdin]) emitter?.on('error', String);
  reaper.unref();
  const tell = (): unknown => reaper.stdin?.write(`${JSON.stringify(leftovers)}\n`);
  const dismiss = (): void => {
    process.off('exit', atExit);
    reaper.kill('SIGKILL');
    reaper.stdin?.destroy();
  };
  const atExit = (): void => {
    const input = JSON.stringify(leftovers);
    if (spawnSync(process.execPath, [script], { ...options, input }).status === 0) dismiss();
  };
  process.on('exit', atExit);
  let cleared: Promise<void> | undefined;
  return {
    watch(child, facts) {
      if (child.pid === undefined) return;
      const tree: Tree = { ...facts, root: child.pid };
      leftovers.tree = tree;
      tell();
      child.once('exit', () => {
        tree.exited = Date.now();
        tell();
      });
    },
    addFolder(folder) {
      leftovers.folders = [...(leftovers.folders ?? []), folder];
      tell();
    },
    clear() {
      cleared ??= clearLeftovers(leftovers).then(dismiss);
      return cleared;
    },
  };
}
