import type { Progress } from '../model/api-types.js';
import { Meter, type Task } from '../runtime/index.js';
import type { BatchProgress } from './types.js';

/** Adds up the progress of a batch's sources, each weighted by its cost. */
export class BatchMeter {
  private readonly active = new Map<string, Progress>();
  private readonly tasks: Map<string, Task>;
  private readonly listener: ((progress: BatchProgress) => void) | undefined;
  private overall: Progress = { fraction: 0 };
  private done = 0;

  constructor(costs: ReadonlyMap<string, number>, listener?: (progress: BatchProgress) => void) {
    const meter = new Meter((progress) => {
      this.overall = progress;
    });
    this.tasks = new Map([...costs].map(([source, cost]) => [source, meter.task(cost)]));
    this.listener = listener;
  }

  update(source: string, progress: Progress): void {
    this.active.set(source, progress);
    this.tasks.get(source)?.update(progress.fraction);
    this.report();
  }

  finish(source: string): void {
    this.active.delete(source);
    this.tasks.get(source)?.update(1);
    this.done += 1;
    if (this.done === this.tasks.size) this.overall = { fraction: 1, secondsLeft: 0 };
    this.report();
  }

  private report(): void {
    const active = [...this.active].map(([source, progress]) => ({ source, ...progress }));
    const download = active.find((each) => each.download)?.download;
    this.listener?.({
      ...this.overall,
      ...(download && { download }),
      done: this.done,
      total: this.tasks.size,
      active,
    });
  }
}
