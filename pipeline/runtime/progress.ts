import type { Progress } from '../model/api-types.js';

export interface Task {
  update(fraction: number): void;
  /** Takes the task out of the count, for work that turned out not to be needed. */
  drop(): void;
}

export interface Download {
  update(done: number, total: number): void;
  end(): void;
}

/** Adds up tasks of unlike cost into one figure. */
export class Meter {
  private total = 0;
  private done = 0;
  private reported = 0;
  private started: number | undefined;
  private readonly downloads = new Map<symbol, Progress['download']>();
  private readonly listener: ((progress: Progress) => void) | undefined;

  constructor(listener?: (progress: Progress) => void) {
    this.listener = listener;
  }

  task(cost: number): Task {
    let [weight, reached] = [cost, 0];
    this.total += cost;
    this.started ??= performance.now();
    return {
      update: (fraction) => {
        const step = Math.max(0, Math.min(1, fraction) - reached);
        reached += step;
        this.done += step * weight;
        // Joining and checking still follow the last task.
        this.report(this.total > 0 ? Math.min(0.99, this.done / this.total) : 0);
      },
      drop: () => {
        this.total -= (1 - reached) * weight;
        weight = 0;
      },
    };
  }

  /** A model's download, which is reported beside the fraction and at most ten times a second. */
  download(name: string): Download {
    const id = Symbol(name);
    let [began, told, last]: (number | undefined)[] = [];
    return {
      update: (done, total) => {
        const now = performance.now();
        began ??= now;
        if (done === last || (done < total && told !== undefined && now - told < 100)) return;
        [told, last] = [now, done];
        this.downloads.set(id, { name, done, total });
        this.tell();
      },
      end: () => {
        if (began === undefined) return;
        this.downloads.delete(id);
        // The wait for a download says nothing of how fast the work goes.
        if (this.started !== undefined) this.started += performance.now() - Math.max(began, this.started);
        this.tell();
      },
    };
  }

  finish(): void {
    this.report(1);
  }

  private report(fraction: number): void {
    if (fraction <= this.reported) return;
    this.reported = fraction;
    this.tell();
  }

  private tell(): void {
    const fraction = this.reported;
    const [download] = this.downloads.values();
    const elapsed = (performance.now() - (this.started ?? performance.now())) / 1000;
    const known = fraction === 1 || (elapsed > 1 && fraction > 0.01);
    if (download) this.listener?.({ fraction, download });
    else this.listener?.(known ? { fraction, secondsLeft: Math.round(elapsed / fraction - elapsed) } : { fraction });
  }
}
