import { readdirSync, readFileSync } from 'node:fs';
import { type Activity, ownerVariable, type Processes, signalAll, type Tree } from './processes.js';

// A process can end between any two reads, and then has nothing to read.
function orElse<T>(read: () => T, nothing: T): T {
  try {
    return read();
  } catch {
    return nothing;
  }
}

const text = (file: string): string => orElse(() => readFileSync(`/proc/${file}`, 'latin1'), '');
const numbered = (folder: string): string[] =>
  orElse(() => readdirSync(`/proc/${folder}`), []).filter((name) => /^\d/.test(name));

/** State, parent, group and session. The name before them may hold any character. */
function statOf(task: string): string[] {
  const stat = text(`${task}/stat`);
  return stat.slice(stat.lastIndexOf(')') + 2).split(' ', 4);
}

/** A tree's processes on Linux. The reads are synchronous, since they are tiny and should be close together in time. */
export function procProcesses(tree: Tree): Processes {
  let isOurs = new Map<string, boolean>();
  let times = new Map<string, number[]>();
  let members = '';
  const list = (): string[] => {
    const known = isOurs;
    isOurs = new Map();
    const pids = numbered('');
    const root = tree.exited && pids.includes(`${tree.root}`) ? 'reused' : `${tree.root}`;
    for (const pid of pids) {
      const belongs = (): boolean => {
        const [, parent = '', , session] = statOf(pid);
        if ([pid, session].includes(root) || isOurs.get(parent) || known.get(parent)) return true;
        return text(`${pid}/environ`).includes(`${ownerVariable}=${tree.owner}\0`);
      };
      isOurs.set(pid, known.get(pid) ?? belongs());
    }
    return [...isOurs].flatMap(([pid, ours]) => (ours ? pid : []));
  };
  return {
    async look() {
      const [pids, before] = [list(), times];
      const activity = { busy: false, cpu: 0, queued: 0, changed: pids.join() !== members, alone: pids.length < 2 };
      [times, members] = [new Map(), pids.join()];
      for (const task of pids.flatMap((pid) => numbered(`${pid}/task`).map((thread) => `${pid}/task/${thread}`))) {
        const [cpu = 0, queued = 0] = text(`${task}/schedstat`).split(' ').map(Number);
        const [cpuBefore = 0, queuedBefore = 0] = before.get(task) ?? [];
        times.set(task, [cpu, queued]);
        activity.cpu += Math.max(0, cpu - cpuBefore) / 1e9;
        activity.queued += Math.max(0, queued - queuedBefore) / 1e9;
        // A task that has just ended has woken another, which may have been read before that.
        activity.busy ||= /^[RDX]?$/.test(statOf(task)[0] ?? '');
      }
      // Some kernels and sandboxes keep no such times.
      const timed = [...times.values()].some(([cpu]) => cpu);
      const { busy, changed, alone } = activity;
      return timed ? { ...activity, ran: changed || activity.cpu > 0 } : ({ busy, changed, alone } satisfies Activity);
    },
    async signal(signals) {
      const alive = list().filter((pid) => /[^Z]/.test(statOf(pid)[0] ?? ''));
      return signalAll(alive.map(Number), signals);
    },
  };
}
