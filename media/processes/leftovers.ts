import { remove } from '../files/index.js';
import { endTree, type Notice, processesOf } from './end-tree.js';
import type { Tree } from './processes.js';

/** What must not outlive us. It is plain data, so that another process can clear it. */
export interface Leftovers {
  tree?: Tree;
  notice?: Notice;
  folders?: string[];
}

export async function clearLeftovers({ tree, notice, folders = [] }: Leftovers): Promise<void> {
  if (tree) await endTree(processesOf(tree), notice);
  for (const folder of folders) await remove(folder);
}
