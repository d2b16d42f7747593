import { ScreencastError, systemCode } from '../../../media/errors.js';
import type { Address } from './address.js';
import { keyPrefix } from './keys.js';

export const queueFailure = (message: string): ScreencastError => new ScreencastError('queue-failed', message);

/** Whether Redis itself answered with this error, as opposed to the connection failing. */
export const isReplyError = (error: unknown): error is Error => error instanceof Error && error.name === 'ReplyError';

/** Redis's own words, without the place in a script that it adds to them. */
export const quoteReply = (error: Error): string => `"${error.message.replace(/\.? script: \w{40}.*|\.$/s, '')}"`;

/** The failure for a reply that no retry can get past, or undefined for any other. */
export function fatalFailure(
  error: Error & { command?: { name: string } },
  { name, db }: Address,
): ScreencastError | undefined {
  // A denial inside a script has no NOPERM, and its wording depends on the version of Redis.
  if (/^NOPERM|ACL failure in script|The user executing the script/.test(error.message)) {
    // The rules come first, because the command line masks all between a Redis URL and a later @ as a password.
    return queueFailure(
      `The Redis user lacks a permission. Give it "~${keyPrefix}* +@all -@dangerous" with ACL SETUSER. Redis at ${name} says: ${quoteReply(error)}.`,
    );
  }
  if (error.command?.name === 'select' && error.message.startsWith('ERR')) {
    return queueFailure(
      `Redis at ${name} has no database ${db}: ${quoteReply(error)}. Use a lower number, or leave it out of the URL.`,
    );
  }
  return undefined;
}

function connectAdvice(error: unknown, password = ''): string {
  if (!(error instanceof Error) || !/WRONGPASS|AUTH/.test(error.message)) {
    const timedOut = error instanceof Error && error.name === 'AbortError';
    return `${(!timedOut && systemCode(error)) || 'it does not answer as Redis does'}. Check that it runs there, and that this machine may connect`;
  }
  // Node turns bytes of an argument or variable that are not UTF-8 into U+FFFD.
  return password.includes('\uFFFD')
    ? 'the password is not UTF-8, so it cannot be sent. Give the Redis user a UTF-8 password'
    : 'it did not accept the password. Put the right one in the URL, or in SCREENCAST_QUEUE_PASSWORD';
}

/** Never quotes Redis, whose answer to a handshake that it does not know repeats the password. */
export function connectFailure(error: unknown, { name, password }: Address): ScreencastError {
  return queueFailure(`Cannot use Redis at ${name}: ${connectAdvice(error, password)}.`);
}
