import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { isReplyError } from './failures.js';
import { heartbeatKey } from './keys.js';

/** Writes a new value to the heartbeat key each second, until the signal aborts. All workers share the key. */
export async function sendHeartbeats(redis: Redis, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await redis.set(heartbeatKey, randomUUID(), 'EX', 10).catch(() => undefined);
    await sleep(1000, undefined, { signal }).catch(() => undefined);
  }
}

/** Tells a batch whether workers are listening. */
export class WorkerDetector {
  private readonly redis: Redis;
  private readonly queue: Queue;
  private lastHeartbeat?: string | null;
  private canListClients = true;

  constructor(redis: Redis, queue: Queue) {
    this.redis = redis;
    this.queue = queue;
  }

  /** Whether a worker has shown itself since the last call. The key outlives its worker, so only a new value counts. */
  async sawWorker(): Promise<boolean> {
    const previous = this.lastHeartbeat;
    const current = await this.redis.get(heartbeatKey);
    this.lastHeartbeat = current;
    return (previous !== undefined && current !== null && current !== previous) || this.isWorkerListed();
  }

  /** Workers of 0.1.0 send no heartbeat. They show only in CLIENT LIST, which an ACL may deny. */
  private async isWorkerListed(): Promise<boolean> {
    if (!this.canListClients) return false;
    try {
      // Redis lists the clients of all its databases.
      return (await this.queue.getWorkers()).some(({ db }) => db === undefined || Number(db) === this.redis.options.db);
    } catch (error) {
      if (!isReplyError(error)) throw error;
      this.canListClients = false;
      return false;
    }
  }
}
