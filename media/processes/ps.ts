import { runTool } from '../ffmpeg/process.js';
import { ownerVariable, type Processes, signalAll, type Tree } from './processes.js';

async function ps(...args: string[]): Promise<string[][]> {
  const rows: string[][] = [];
  // ps fails where no process matches.
  await runTool('/bin/ps', args, { onLine: (line) => rows.push(line.trim().split(/\s+/)) }).catch(String);
  return rows;
}

/** A tree's processes on macOS and the BSDs. `look` needs the device of their terminal. */
export function psProcesses(tree: Tree, device = ''): Processes {
  let members = '';
  const ours = new Set<string>();
  const withEnvironment = process.platform === 'darwin' ? '-E' : process.platform === 'linux' ? 'e' : '-e';
  return {
    async look() {
      const rows = await ps('-t', device.replace('/dev/', ''), '-o', 'pid=', '-o', 'state=');
      const before = members;
      members = rows.map(([pid]) => pid).join();
      const busy = rows.some(([, state = '']) => /^[RUD]/.test(state));
      return { busy, changed: members !== before, alone: rows.length < 2 };
    },
    async signal(signals) {
      const columns = ['pid=', 'ppid=', 'state=', 'pgid=', 'command='].flatMap((column) => ['-o', column]);
      const rows = await ps('-A', '-ww', withEnvironment, ...columns);
      const root = tree.exited && rows.some(([pid]) => pid === `${tree.root}`) ? 'reused' : `${tree.root}`;
      for (let count = -1; count < ours.size; ) {
        count = ours.size;
        for (const [pid = '', parent = '', , group, ...words] of rows)
          if ([pid, group].includes(root) || ours.has(parent) || words.includes(`${ownerVariable}=${tree.owner}`))
            ours.add(pid);
      }
      const alive = rows.filter(([pid = '', , state = '']) => ours.has(pid) && !state.startsWith('Z'));
      return signalAll(
        alive.map(([pid]) => Number(pid)),
        signals,
      );
    },
  };
}
