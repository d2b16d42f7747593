import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { throwIfAborted } from '../../../media/errors.js';
import type { RunOptions } from '../../model/api-types.js';
import { parseAddress } from './address.js';
import { connectFailure, fatalFailure } from './failures.js';
import { heartbeatKey } from './keys.js';

export interface Connection {
  redis: Redis;
  /** The server, without any user or password. */
  name: string;
  /** Aborts when Redis denies a command or lacks the database. Its reason is the error to throw. */
  fatal: AbortSignal;
}

/** BullMQ's options for a connection. Its version check calls INFO, which `-@dangerous` denies. */
export const bullOptions = ({ redis }: Connection): { connection: Redis; skipVersionCheck: true } => ({
  connection: redis,
  skipVersionCheck: true,
});

const reconnectAndResend = 2;

function noteOutages({ redis, name }: Connection, onNote: RunOptions['onNote']): void {
  let lost = false;
  redis.on('reconnecting', () => {
    if (lost) return;
    lost = true;
    onNote?.(`The connection to ${name} is lost. Trying again.`);
    // The "ready" event is too early: Redis accepts connections while it still loads its data.
    redis.get(heartbeatKey).then(
      () => {
        lost = false;
        onNote?.(`Connected to ${name} again.`);
      },
      () => undefined,
    );
  });
}

/** Connects, or fails within 5 s. A connection that is lost later is retried until it is closed. */
export async function connect(
  url: string,
  { signal, onNote }: Pick<RunOptions, 'signal' | 'onNote'>,
): Promise<Connection> {
  const address = parseAddress(url);
  const { name, ...server } = address;
  const fatal = new AbortController();
  const abortIfFatal = (error: Error): void => {
    const failure = fatalFailure(error, address);
    if (failure) fatal.abort(failure);
  };
  const redis = new Redis({
    ...server,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => Math.min(200 * attempt, 2000),
    // The ready check calls INFO. Resending on LOADING does its job instead.
    enableReadyCheck: false,
    // This hook also sees the error replies that BullMQ hides, or gets on its own connection. It never sees CLIENT's.
    reconnectOnError: (error) => {
      abortIfFatal(error);
      return error.message.startsWith('LOADING') && reconnectAndResend;
    },
  });
  // A refused SELECT is reported only here, and ioredis then carries on in database 0.
  redis.on('error', abortIfFatal);
  try {
    await once(redis, 'ready', { signal: AbortSignal.any([AbortSignal.timeout(5000), ...(signal ? [signal] : [])]) });
  } catch (error) {
    redis.disconnect();
    throwIfAborted(signal);
    fatal.signal.throwIfAborted();
    throw connectFailure(error, address);
  }
  const connection = { redis, name, fatal: fatal.signal };
  noteOutages(connection, onNote);
  return connection;
}

/** The result of a Redis call, or undefined if it fails or times out. While Redis is down, a call would wait for ever. */
export async function tryWithTimeout<T>(call: Promise<T>, milliseconds = 3000): Promise<T | undefined> {
  const timer = new AbortController();
  const late = sleep(milliseconds, undefined, { signal: timer.signal }).catch(() => undefined);
  return Promise.race([call.catch(() => undefined), late]).finally(() => timer.abort());
}
