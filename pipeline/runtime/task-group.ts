import { setMaxListeners } from 'node:events';
import path from 'node:path';
import type { LimitFunction } from 'p-limit';
import { interrupted } from '../../media/errors.js';
import { fetchCachedFile, storeCachedFile } from '../../media/files/cache.js';
import type { SourceContext } from '../analysis/sources/open-source.js';
import type { Machine } from '../plan/key.js';
import type { Meter } from './progress.js';

export interface Resources extends SourceContext {
  machine: Machine;
  /** One slot a core. Jobs that run side by side share it. */
  slots: LimitFunction;

  meter: Meter;
  note(text: string): void;
}

/** The working files of one job, each made at most once, and the tasks that make them. */
export class TaskGroup {
  readonly resources: Resources;
  /** Aborts when the job is interrupted, or when any of its tasks fails. */
  readonly signal: AbortSignal;
  private readonly failure = new AbortController();
  private readonly tasks: Promise<unknown>[] = [];
  private readonly files = new Map<string, Promise<void>>();

  constructor(resources: Resources) {
    this.resources = resources;
    this.signal = AbortSignal.any([this.failure.signal, ...(resources.signal ? [resources.signal] : [])]);
    setMaxListeners(0, this.signal);
  }

  get ffmpegOptions(): { cwd: string; signal: AbortSignal; writes: string } {
    const { workspace } = this.resources;
    return { cwd: workspace, signal: this.signal, writes: `working files in ${path.dirname(workspace)}` };
  }

  pathOf(name: string): string {
    return path.join(this.resources.workspace, name);
  }

  track<T>(task: Promise<T>): Promise<T> {
    this.tasks.push(task.catch((error: unknown) => this.failure.abort(error)));
    return task;
  }

  /** Waits until no task runs, so that nothing outlives the job, then throws the first failure. */
  async settle(): Promise<void> {
    while (this.tasks.length > 0) await Promise.all(this.tasks.splice(0));
    if (this.resources.signal?.aborted && this.failure.signal.aborted) throw interrupted(this.resources.signal);
    this.failure.signal.throwIfAborted();
  }

  has(key: string): boolean {
    return this.files.has(key);
  }

  /** Resolves once the file named `key` is in the workspace. `make` is called only for the first to ask. */
  file(key: string, make: () => Promise<void>): Promise<void> {
    const known = this.files.get(key) ?? this.track(make());
    this.files.set(key, known);
    return known;
  }

  async fetch(key: string): Promise<boolean> {
    return this.resources.cache && fetchCachedFile(key, this.pathOf(key));
  }

  async keep(key: string): Promise<void> {
    if (this.resources.cache) await storeCachedFile(key, this.pathOf(key));
  }

  /** Like `file`, with the cache tried first and filled after. */
  cachedFile(key: string, make: () => Promise<void>): Promise<void> {
    return this.file(key, async () => {
      if (await this.fetch(key)) return;
      await make();
      await this.keep(key);
    });
  }
}
