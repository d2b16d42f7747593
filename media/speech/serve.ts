import { type ErrorCode, ScreencastError } from '../errors.js';

/** The functions that an engine offers, by name. */
export type Handlers<Own> = Record<keyof Own, (...args: never[]) => unknown>;

export interface Request {
  method: string;
  args: unknown[];
}

/** `code` is set where the error is already in a user's words. */
export type Reply = { value: unknown } | { error: string; code?: ErrorCode };

/** Answers the calls of the process that started this one, until that one is gone. */
export function serve<Own extends Handlers<Own>>(handlers: Own): void {
  const answer = async ({ method, args }: Request): Promise<Reply> => {
    try {
      return { value: await handlers[method as keyof Own](...(args as never[])) };
    } catch (error) {
      if (error instanceof ScreencastError) return { error: error.message, code: error.code };
      return { error: error instanceof Error ? error.message : String(error) };
    }
  };
  let last: Promise<unknown> = Promise.resolve();
  process.on('message', (request: Request) => {
    last = last.then(async () => process.send?.(await answer(request)));
  });
  process.on('disconnect', () => process.exit());
  // Ctrl+C reaches every process in the terminal, and the parent must not take it for a crash.
  process.on('SIGINT', String);
}
