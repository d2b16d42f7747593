import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Queue } from 'bullmq';
import * as z from 'zod';
import { throwIfAborted } from '../../../media/errors.js';
import { hashData } from '../../../media/hash.js';
import type { Dispatch, Pending } from '../local.js';
import { BatchMeter } from '../progress.js';
import { outcomeSchema, type TaskOutcome } from '../task.js';
import { bullOptions, type Connection, connect, tryWithTimeout } from './connection.js';
import { isReplyError, queueFailure, quoteReply } from './failures.js';
import { WorkerDetector } from './heartbeat.js';
import { queueName } from './keys.js';

const day = { age: 24 * 3600 };
const jobOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 1000 },
  removeOnComplete: day,
  removeOnFail: day,
};
const progressSchema = z.object({
  fraction: z.number(),
  secondsLeft: z.number().optional(),
  download: z.object({ name: z.string(), done: z.number(), total: z.number() }).optional(),
});
/** Seconds without a worker before giving up: at the start, and once work is under way and a machine may be restarting. */
const workerTimeout = { first: 10, later: 300 };
/** Seconds without a worker before saying so. It spans a few heartbeats. */
const warnAfter = 4;

function outcomeOf({ returnvalue, failedReason }: Job): TaskOutcome {
  const message = `No worker could finish it: ${failedReason}`;
  return outcomeSchema.safeParse(returnvalue).data ?? { made: [], notes: [], error: { code: 'queue-failed', message } };
}

/** The jobs of one batch. Redis may restart and lose them at any moment, so each poll adds those that are missing. */
class Submission {
  readonly open: Map<string, Pending>;
  private readonly queue: Queue;
  private readonly batchMeter: BatchMeter;
  private readonly workers: WorkerDetector;
  private fresh = true;

  constructor(queue: Queue, workers: WorkerDetector, entries: readonly Pending[], { onProgress }: Dispatch) {
    const largestFirst = entries.toSorted((a, b) => b.bytes - a.bytes);
    // The same work always has the same id, so adding it again changes nothing.
    this.open = new Map(largestFirst.map((entry) => [`task-${hashData([entry.task, entry.wanted])}`, entry]));
    this.batchMeter = new BatchMeter(new Map(entries.map(({ source, bytes }) => [source, bytes + 1])), onProgress);
    this.queue = queue;
    this.workers = workers;
  }

  /** Gives the jobs that have ended, and whether a worker was seen. */
  async poll(): Promise<{ ended: Job[]; sawWorker: boolean }> {
    const { queue, open } = this;
    const ids = (await queue.getRanges(['completed', 'failed'])).filter((id) => open.has(id));
    // Results of an earlier run are dropped, because the files may have changed since.
    if (this.fresh) await Promise.all(ids.splice(0).map((id) => queue.remove(id)));
    const ended = (await Promise.all(ids.map((id) => queue.getJob(id)))).filter((job) => job !== undefined);
    const held = await queue.getJobCountByTypes('waiting', 'active', 'delayed');
    if (this.fresh || held + ended.length < open.size) {
      await queue.addBulk(
        [...open].map(([jobId, { task }]) => ({ name: 'convert', data: task, opts: { ...jobOptions, jobId } })),
      );
    }
    this.fresh = false;
    for (const job of await queue.getActive()) {
      const entry = open.get(job?.id ?? '');
      if (entry) this.batchMeter.update(entry.source, progressSchema.safeParse(job.progress).data ?? { fraction: 0 });
    }
    return { ended, sawWorker: await this.workers.sawWorker() };
  }

  collect(job: Job, { onOutcome }: Dispatch): void {
    const entry = this.open.get(job.id ?? '');
    if (!entry) return;
    this.open.delete(job.id ?? '');
    onOutcome(entry, outcomeOf(job));
    this.batchMeter.finish(entry.source);
  }
}

function timeoutMessage(name: string, answered: boolean, pollError: unknown): string {
  const again = 'run the batch again; what is finished is kept';
  if (answered) return `No worker is listening at ${name}. Start one with "screencast worker --queue", and ${again}.`;
  return isReplyError(pollError)
    ? `Redis at ${name} refuses the work: ${quoteReply(pollError)}. Fix that on the server, and ${again}.`
    : `Redis at ${name} has stopped answering. Start it, and ${again}.`;
}

async function follow(
  submission: Submission,
  queue: Queue,
  { name, fatal }: Connection,
  dispatch: Dispatch,
): Promise<void> {
  let [since, allowed, warned] = [performance.now(), workerTimeout.first, false];
  while (submission.open.size > 0) {
    throwIfAborted(dispatch.signal);
    let pollError: unknown;
    const poll = submission.poll().catch((error: unknown): undefined => {
      pollError = error;
    });
    const seen = await tryWithTimeout(poll, 10_000);
    for (const job of seen?.ended ?? []) submission.collect(job, dispatch);
    await tryWithTimeout(Promise.all(seen?.ended.map(({ id = '' }) => queue.remove(id)) ?? []));
    fatal.throwIfAborted();
    const waited = (performance.now() - since) / 1000;
    if (seen?.sawWorker) [since, allowed, warned] = [performance.now(), workerTimeout.later, false];
    else if (waited > allowed) throw queueFailure(timeoutMessage(name, seen !== undefined, pollError));
    else if (seen && !warned && waited > warnAfter) {
      dispatch.onNote?.(`No worker is listening at ${name}. Waiting up to ${allowed} s for one.`);
      warned = true;
    }
    if (submission.open.size > 0) await sleep(250);
  }
}

/** Has workers do the tasks, and waits for them. */
export async function runOnQueue(entries: readonly Pending[], dispatch: Dispatch, address: string): Promise<void> {
  const connection = await connect(address, dispatch);
  const { redis } = connection;
  const queue = new Queue(queueName, bullOptions(connection)).on('error', () => undefined);
  const submission = new Submission(queue, new WorkerDetector(redis, queue), entries, dispatch);
  try {
    await follow(submission, queue, connection, dispatch);
  } finally {
    // A batch that stops takes back what no worker has begun.
    await tryWithTimeout(Promise.all([...submission.open.keys()].map((id) => queue.remove(id))));
    await tryWithTimeout(queue.close());
    redis.disconnect();
  }
}
