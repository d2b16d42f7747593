import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Queue } from 'bullmq';
import { z } from 'zod';
import { throwIfAborted } from '../../../media/errors.js';
import { hashOf } from '../../../media/files/hash.js';
import type { Dispatch, Pending } from '../local.js';
import { BatchMeter } from '../progress.js';
import { outcomeSchema, type TaskOutcome } from '../task.js';
import { connect, promptly, queueFailure, queueName } from './connection.js';

const day = { age: 24 * 3600 };
const jobOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 1000 },
  removeOnComplete: day,
  removeOnFail: day,
};
const progressSchema = z.object({ fraction: z.number(), secondsLeft: z.number().optional() });
/** Seconds without a worker before giving up: at the start, and once work is under way and a machine may be restarting. */
const patience = { first: 10, later: 300 };

function outcomeOf({ returnvalue, failedReason }: Job): TaskOutcome {
  const message = `No worker could finish it: ${failedReason}`;
  return outcomeSchema.safeParse(returnvalue).data ?? { made: [], notes: [], error: { code: 'queue-failed', message } };
}

/** The jobs of one batch. Redis may forget them or be away at any moment, so each look starts from what it has now. */
class Submission {
  readonly open: Map<string, Pending>;
  private readonly queue: Queue;
  private readonly batchMeter: BatchMeter;
  private readonly database: number;
  private fresh = true;

  constructor(queue: Queue, database: number, entries: readonly Pending[], { onProgress }: Dispatch) {
    const largestFirst = entries.toSorted((a, b) => b.bytes - a.bytes);
    // The same work always has the same id, so adding it again changes nothing.
    this.open = new Map(largestFirst.map((entry) => [`task-${hashOf([entry.task, entry.wanted])}`, entry]));
    this.batchMeter = new BatchMeter(new Map(entries.map(({ source, bytes }) => [source, bytes + 1])), onProgress);
    this.queue = queue;
    this.database = database;
  }

  /** Gives the jobs that have ended, and whether any worker is there. */
  async look(): Promise<{ ended: Job[]; staffed: boolean }> {
    const { queue, open } = this;
    const ids = (await queue.getRanges(['completed', 'failed'])).filter((id) => open.has(id));
    // A result left from an earlier run says nothing of the files as they are now.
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
    // Redis lists the clients of all its databases.
    const workers = (await queue.getWorkers()).filter(({ db }) => db === undefined || Number(db) === this.database);
    return { ended, staffed: workers.length > 0 };
  }

  collect(job: Job, { onOutcome }: Dispatch): void {
    const entry = this.open.get(job.id ?? '');
    if (!entry) return;
    this.open.delete(job.id ?? '');
    onOutcome(entry, outcomeOf(job));
    this.batchMeter.finish(entry.source);
  }
}

async function follow(submission: Submission, queue: Queue, name: string, dispatch: Dispatch): Promise<void> {
  const again = 'run the batch again; what is finished is kept';
  let [since, allowed, warned] = [performance.now(), patience.first, false];
  while (submission.open.size > 0) {
    throwIfAborted(dispatch.signal);
    const seen = await promptly(submission.look(), 10_000);
    for (const job of seen?.ended ?? []) submission.collect(job, dispatch);
    await promptly(Promise.all(seen?.ended.map(({ id = '' }) => queue.remove(id)) ?? []));
    if (seen?.staffed) [since, allowed, warned] = [performance.now(), patience.later, false];
    else if (performance.now() - since > 1000 * allowed) {
      throw queueFailure(
        seen
          ? `No worker is listening at ${name}. Start one with "screencast worker --queue", and ${again}.`
          : `Redis at ${name} has stopped answering. Start it, and ${again}.`,
      );
    } else if (seen && !warned) {
      dispatch.onNote?.(`No worker is listening at ${name}. Waiting up to ${allowed} s for one.`);
      warned = true;
    }
    if (submission.open.size > 0) await sleep(250);
  }
}

/** Has workers do the tasks, and waits for them. */
export async function runOnQueue(entries: readonly Pending[], dispatch: Dispatch, address: string): Promise<void> {
  const { redis, name } = await connect(address, dispatch);
  const queue = new Queue(queueName, { connection: redis }).on('error', () => undefined);
  const submission = new Submission(queue, redis.options.db ?? 0, entries, dispatch);
  try {
    await follow(submission, queue, name, dispatch);
  } finally {
    // A batch that stops takes back what no worker has begun.
    await promptly(Promise.all([...submission.open.keys()].map((id) => queue.remove(id))));
    await promptly(queue.close());
    redis.disconnect();
  }
}
