import type { Activity } from '../../../../media/processes/processes.js';

export const realSeconds = (): number => performance.now() / 1000;

/** The time of a process that has ended is unknown, so the start of a wait is only counted once it has lasted this long. */
const realWait = 0.04;

/** The seconds between two looks, by each measure. */
export interface Interval {
  real: number;
  /** Those in which every process waited, for a timer, the network or a key. */
  waited: number;
  /** Real time, less that of starting the programs of a shell's loop, whose pace is that of its sleeps. */
  paced: number;
  /** Real time, less that in which the processes were denied a processor. */
  own: number;
}

/** Measures how long a terminal's processes wait, from one look at them after another. */
export class WaitMeter {
  /** How many looks in a row found no process at work. Processes are not looked at all at once, so one may be chance. */
  calm = 0;
  private calmAt = realSeconds();
  private lookedAt = realSeconds();
  private changedAt = 0;
  /** The present wait so far, and the part of it that may have come before the first sure look. */
  private wait = { sure: 0, before: 0 };

  /** Real seconds since the processes last waited. */
  get worked(): number {
    return this.lookedAt - this.calmAt;
  }

  /** `outputAt` is when output first came since the last look, and `flood` says that its writer waits for us. */
  measure(
    { ran, cpu, queued = 0, changed, ...activity }: Activity,
    outputAt: number | undefined,
    flood: boolean,
  ): Interval {
    const [at, busy] = [realSeconds(), activity.busy || flood];
    const real = at - this.lookedAt;
    const free = (until: number): number => Math.max(0, until - this.lookedAt - (cpu ?? 0) - queued);
    const wasWaiting = this.calm >= (busy || ran ? 2 : 1);
    let waited = wasWaiting ? free(outputAt ?? at) : 0;
    this.wait.sure += waited;
    if (this.wait.sure >= realWait) [waited, this.wait.before] = [waited + this.wait.before, 0];
    if (busy || !wasWaiting || outputAt !== undefined) {
      const before = busy || cpu === undefined ? 0 : free(at) - (wasWaiting ? free(outputAt ?? at) : 0);
      this.wait = { sure: 0, before };
    }
    if (changed) this.changedAt = at;
    const isStarting = at - this.changedAt < 0.1 && at - this.calmAt < 0.1;
    [this.lookedAt, this.calm, this.calmAt] = busy ? [at, 0, this.calmAt] : [at, this.calm + 1, at];
    const own = cpu === undefined || flood ? real : Math.min(real, waited + cpu);
    return { real, waited, paced: isStarting && cpu !== undefined ? waited : real, own };
  }

  /** Forgets what was measured before a key, since its program is about to wake. */
  keyAnswered(): void {
    this.calm = Math.min(this.calm, 1);
  }

  /** Work that shows its progress is not work without end. */
  progressShown(): void {
    this.calmAt = Math.max(this.calmAt, this.lookedAt - 1);
  }
}
