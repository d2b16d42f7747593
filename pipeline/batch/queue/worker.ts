import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, type Processor, Worker } from 'bullmq';
import { bullOptions, type Connection } from './connection.js';
import { isReplyError, quoteReply } from './failures.js';
import { queueName } from './keys.js';

const recovery = { lockDuration: 15_000, stalledInterval: 5000, maxStalledCount: 3, runRetryDelay: 1000 };

interface Settings {
  concurrency: number;
  /** Aborts when the worker is about to stop. */
  signal: AbortSignal;
  note: (text: string) => void;
}

/** BullMQ's worker, changed in how it waits after an error from Redis. */
export class QueueWorker extends Worker {
  private readonly serverName: string;
  private readonly settings: Settings;

  constructor(connection: Connection, processor: Processor, settings: Settings) {
    super(queueName, processor, { ...bullOptions(connection), concurrency: settings.concurrency, ...recovery });
    this.serverName = connection.name;
    this.settings = settings;
    this.on('error', () => undefined);
  }

  /** After an error reply, such as OOM or READONLY, BullMQ would ask for a job again without any delay. */
  protected override async moveToActive(token: string, name?: string): Promise<Job> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      const { signal, note } = this.settings;
      if (isReplyError(error) && !signal.aborted) {
        note(`Redis at ${this.serverName} gives out no work: ${quoteReply(error)}. Trying again until that is fixed.`);
        await sleep(recovery.runRetryDelay, undefined, { signal }).catch(() => undefined);
      }
      throw error;
    }
  }

  /** After a failed check for stalled jobs, BullMQ would sleep for 5 s, and keep a closed worker's process alive. */
  protected override checkConnectionError<T>(call: () => Promise<T>): Promise<T | undefined> {
    return super.checkConnectionError(call, 0);
  }
}
