/** What a tree's processes did since the last look. What a system cannot tell is absent. */
export interface Activity {
  /** One of them is computing, or waits for a processor or the disk. */
  busy: boolean;
  /** One of them has run, if only for a moment. */
  ran?: boolean;
  /** Seconds on a processor, and in the queue for one. */
  cpu?: number;
  queued?: number;
  /** One has started or ended. */
  changed: boolean;
  /** The shell is the only one. */
  alone: boolean;
}

/** A program that we started, and all that it has started. On POSIX systems the root leads a session of its own. */
export interface Tree {
  root: number;
  /** The value of `ownerVariable` in the root's environment. */
  owner: string;
  /** When the root started, as `Date.now()` gives it. Windows needs this to find those whose parent has ended. */
  started?: number;
  /** When the root ended. From then on, its id may be another program's. */
  exited?: number;
}

export interface Processes {
  /** Absent where the system cannot tell working from waiting. */
  look?(): Promise<Activity>;
  /** Sends these signals to them all, and gives whether any was left. Windows has no signals, and ends them at once. */
  signal(signals: readonly NodeJS.Signals[]): Promise<boolean>;
}

/** Every process inherits this variable, by which one is known even after it has left its parent and its terminal. */
export const ownerVariable = 'SCREENCAST_TAKE';

export function signalAll(pids: readonly number[], signals: readonly NodeJS.Signals[]): boolean {
  for (const signal of signals)
    for (const pid of pids)
      try {
        process.kill(pid, signal);
      } catch {
        // It has ended, or belongs to another user.
      }
  return pids.length > 0;
}
