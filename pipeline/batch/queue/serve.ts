import { once } from 'node:events';
import { type Job, WaitingError, Worker } from 'bullmq';
import type { ErrorCode } from '../../../media/errors.js';
import type { RunOptions } from '../../model/api-types.js';
import { Meter } from '../../runtime/progress.js';
import type { Session } from '../../runtime/session.js';
import { failureOf, runTask, type TaskOutcome } from '../task.js';
import type { BatchItem } from '../types.js';
import { validateTask } from './admit.js';
import { connect, promptly, queueName } from './connection.js';

/** Another try, perhaps on another machine, may get past these. The rest are faults of the input. */
const passing: ErrorCode[] = ['ffmpeg-failed', 'io-failed', 'tool-missing', 'verification-failed'];

export interface WorkerSettings extends Pick<RunOptions, 'onNote'> {
  queue: string;
  root: string;
  onItem?: (item: BatchItem) => void;
}

async function attempt(job: Job, session: Session, { root, onItem }: WorkerSettings): Promise<TaskOutcome> {
  const meter = new Meter((progress) => void job.updateProgress({ ...progress }).catch(() => undefined));
  const outcome = await validateTask(job.data, root, session.tools.encoders).then(
    (task) => runTask(task, { ...session, meter }),
    (error: unknown): TaskOutcome => ({ made: [], notes: [], error: failureOf(error) }),
  );
  const { made, notes, error } = outcome;
  const source = String(job.data?.source);
  for (const output of made) onItem?.({ source, ...output, notes });
  if (error) onItem?.({ source, status: 'failed', error, notes });
  if (error && passing.includes(error.code) && job.attemptsMade + 1 < (job.opts.attempts ?? 1))
    throw new Error(error.message);
  return outcome;
}

/** Takes tasks from the queue until the session's signal aborts, then hands back those that are unfinished. */
export async function serveQueue(opened: Session, serving: WorkerSettings): Promise<void> {
  const { signal = new AbortController().signal, slots } = opened;
  const { redis, name } = await connect(serving.queue, { signal, onNote: serving.onNote });
  // A fleet's work is in its many files, so each file takes one thread and a worker takes a file for each core.
  const session = { ...opened, machine: { ...opened.machine, cores: 1 } };
  const running = new Set<Promise<unknown>>();
  const take = async (job: Job, token?: string): Promise<TaskOutcome> => {
    try {
      return await attempt(job, session, serving);
    } catch (error) {
      if (!signal.aborted) throw error;
      await promptly(job.moveToWait(token));
      throw new WaitingError();
    }
  };
  const processor = (job: Job, token?: string): Promise<TaskOutcome> => {
    const taken = take(job, token);
    running.add(taken);
    return taken.finally(() => running.delete(taken));
  };
  const recovery = { lockDuration: 15_000, stalledInterval: 5000, maxStalledCount: 3, runRetryDelay: 1000 };
  const worker = new Worker(queueName, processor, { connection: redis, concurrency: slots.concurrency, ...recovery });
  worker.on('error', () => undefined);
  await promptly(worker.waitUntilReady());
  serving.onNote?.(`Taking work from ${name} for files under ${serving.root}, ${slots.concurrency} at a time.`);
  if (!signal.aborted) await once(signal, 'abort');
  const closed = promptly(worker.close(), 5000);
  await Promise.allSettled([...running, closed]);
  await promptly(worker.disconnect(), 500);
  redis.disconnect();
}
