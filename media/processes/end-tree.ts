import { setTimeout } from 'node:timers/promises';
import { procProcesses } from './proc-files.js';
import type { Processes, Tree } from './processes.js';
import { psProcesses } from './ps.js';
import { windowsProcesses } from './windows.js';

/** How processes are asked to end, and the seconds that they get to do so. */
export interface Notice {
  signals: NodeJS.Signals[];
  grace: number;
}

export function processesOf(tree: Tree, device?: string): Processes {
  if (process.platform === 'linux') return procProcesses(tree);
  return process.platform === 'win32' ? windowsProcesses(tree) : psProcesses(tree, device);
}

async function waitForEnd(processes: Processes, signals: NodeJS.Signals[], seconds: number): Promise<boolean> {
  const deadline = performance.now() + seconds * 1000;
  for (let pause = 10; await processes.signal(signals); pause *= 2) {
    if (performance.now() > deadline) return false;
    await setTimeout(Math.min(pause, 200));
  }
  return true;
}

/** Ends them all, by force after any notice. The notice goes out once, since many programs skip their clean-up at a second. */
export async function endTree(processes: Processes, notice?: Notice): Promise<void> {
  // A stopped job hears nothing until it is continued.
  if (notice && !(await processes.signal([...notice.signals, 'SIGCONT']))) return;
  if (notice && (await waitForEnd(processes, [], notice.grace))) return;
  // A process that waits on a dead disk cannot be ended, so this gives up in time.
  await waitForEnd(processes, ['SIGKILL'], 2);
}
