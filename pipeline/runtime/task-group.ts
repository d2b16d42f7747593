import { setMaxListeners } from 'node:events';
import path from 'node:path';
import { interrupted } from '../../media/errors.js';
import type { Session } from './session.js';

/** Tasks that run side by side and fail together. */
export class TaskGroup {
  readonly session: Session;
  /** Aborts when the session is interrupted, or when any task fails. */
  readonly signal: AbortSignal;
  private readonly failure = new AbortController();
  private readonly tasks: Promise<unknown>[] = [];

  constructor(session: Session) {
    this.session = session;
    this.signal = AbortSignal.any([this.failure.signal, ...(session.signal ? [session.signal] : [])]);
    setMaxListeners(0, this.signal);
  }

  get ffmpegOptions(): { cwd: string; signal: AbortSignal; writes: string } {
    const { workspace } = this.session;
    return { cwd: workspace, signal: this.signal, writes: `working files in ${path.dirname(workspace)}` };
  }

  track<T>(task: Promise<T>): Promise<T> {
    this.tasks.push(task.catch((error: unknown) => this.failure.abort(error)));
    return task;
  }

  /** Waits until no task runs, so that none outlives the group, then throws the first failure. */
  async settle(): Promise<void> {
    while (this.tasks.length > 0) await Promise.all(this.tasks.splice(0));
    if (this.session.signal?.aborted && this.failure.signal.aborted) throw interrupted(this.session.signal);
    this.failure.signal.throwIfAborted();
  }
}
