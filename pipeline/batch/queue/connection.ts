import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { ScreencastError, systemCode, throwIfAborted } from '../../../media/errors.js';
import type { RunOptions } from '../../model/api-types.js';

/** The number is that of the tasks' format, so a worker only ever gets tasks that it can read. */
export const queueName = 'screencast-1';

export interface Connection {
  redis: Redis;
  /** The server, without any user or password. */
  name: string;
}

export const queueFailure = (message: string): ScreencastError => new ScreencastError('queue-failed', message);

function adviceFor(error: unknown): string {
  const text = error instanceof Error ? error.message : '';
  if (/WRONGPASS|NOAUTH|AUTH/.test(text))
    return 'it did not accept the password. Put the right one in the URL, or in SCREENCAST_QUEUE_PASSWORD';
  return `${systemCode(error) ?? 'it does not answer as Redis does'}. Check that it runs there, and that this machine may connect`;
}

/** Connects or fails promptly. A connection that is lost later is tried again for as long as it is open. */
export async function connect(
  address: string,
  { signal, onNote }: Pick<RunOptions, 'signal' | 'onNote'>,
): Promise<Connection> {
  const url = new URL(address);
  const name = `${url.protocol}//${url.host}${url.pathname}`;
  const redis = new Redis({
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || process.env.SCREENCAST_QUEUE_PASSWORD || undefined,
    tls: url.protocol === 'rediss:' ? {} : undefined,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => Math.min(200 * attempt, 2000),
  });
  redis.on('error', () => undefined);
  try {
    await once(redis, 'ready', { signal: AbortSignal.any([AbortSignal.timeout(5000), ...(signal ? [signal] : [])]) });
  } catch (error) {
    redis.disconnect();
    throwIfAborted(signal);
    throw queueFailure(
      `Cannot use Redis at ${name}: ${adviceFor(error instanceof Error && error.name === 'AbortError' ? undefined : error)}.`,
    );
  }
  let lost = false;
  redis.on('reconnecting', () => {
    if (!lost) onNote?.(`The connection to ${name} is lost. Trying again.`);
    lost = true;
  });
  redis.on('ready', () => {
    if (lost) onNote?.(`Connected to ${name} again.`);
    lost = false;
  });
  return { redis, name };
}

/** The result of a Redis call, or undefined if it fails or is not answered soon. While Redis is down, calls only wait. */
export async function promptly<T>(call: Promise<T>, milliseconds = 3000): Promise<T | undefined> {
  const timer = new AbortController();
  const late = sleep(milliseconds, undefined, { signal: timer.signal }).catch(() => undefined);
  return Promise.race([call.catch(() => undefined), late]).finally(() => timer.abort());
}
