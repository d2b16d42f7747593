import path from 'node:path';
import { runTool } from '../ffmpeg/process.js';
import { isRunning } from '../files/index.js';
import type { Processes, Tree } from './processes.js';

const systemProgram = (name: string): string => path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);

/** Milliseconds by which a process's start can lag behind `Date.now()`. */
const clockTick = 20;

/** Prints each process's id, its parent's id, and its start in milliseconds since 1970. */
const listing =
  "Get-CimInstance Win32_Process | Where-Object CreationDate | ForEach-Object { '{0} {1} {2}' -f $_.ProcessId, $_.ParentProcessId, [long]($_.CreationDate.ToFileTimeUtc() / 10000 - 11644473600000) }";

/**
 * The root's children, from the lines of the listing. A process keeps its parent's id after the parent has ended, and
 * Windows soon gives that id to another. So only one that started during the root's life is its child.
 */
export function childrenIn(lines: readonly string[], { root, started = Infinity, exited = Infinity }: Tree): number[] {
  return lines.flatMap((line) => {
    const [pid = 0, parent, start = 0] = line.trim().split(' ').map(Number);
    return parent === root && start >= started - clockTick && start <= exited ? pid : [];
  });
}

async function orphansOf(tree: Tree): Promise<number[]> {
  const lines: string[] = [];
  const options = { onLine: (line: string) => lines.push(line), signal: AbortSignal.timeout(15_000) };
  const powershell = systemProgram('WindowsPowerShell\\v1.0\\powershell.exe');
  if (tree.started)
    await runTool(powershell, ['-NoProfile', '-NonInteractive', '-Command', listing], options).catch(String);
  return childrenIn(lines, tree);
}

/** Gives whether taskkill found them all. */
async function kill(pids: readonly number[]): Promise<boolean> {
  const args = ['/t', '/f', ...pids.flatMap((pid) => ['/pid', `${pid}`])];
  return runTool(systemProgram('taskkill.exe'), args).then(
    () => true,
    () => false,
  );
}

/** taskkill finds the descendants only of a process that still runs. Windows ends our root along with us, but not its children. */
async function killTree(tree: Tree): Promise<number[]> {
  if (!tree.exited && (await kill([tree.root]))) return [tree.root];
  const orphans = await orphansOf(tree);
  if (orphans.length > 0) await kill(orphans);
  return orphans;
}

/** A tree's processes on Windows. */
export function windowsProcesses(tree: Tree): Processes {
  let killed: number[] | undefined;
  return {
    async signal() {
      killed ??= await killTree(tree);
      return killed.some(isRunning);
    },
  };
}
