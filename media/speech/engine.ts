import type * as Execa from 'execa';
import { interrupted, ScreencastError, throwIfAborted } from '../errors.js';
import { shippedFile, vendoredModule } from '../files/index.js';
import type { Handlers, Reply, Request } from './serve.js';

/** A model that runs in a process of its own, so that it blocks nothing, stops at once, and gives its memory back. */
export interface Engine<Own extends Handlers<Own>> {
  /** Calls are answered in order. Arguments and results are copied, typed arrays too. */
  call<Name extends keyof Own & string>(
    name: Name,
    ...args: Parameters<Own[Name]>
  ): Promise<Awaited<ReturnType<Own[Name]>>>;
  close(): Promise<void>;
}

const failure = (cause: string): ScreencastError =>
  new ScreencastError(
    'speech-failed',
    `The speech model failed: ${cause}. If memory is short, free some or choose a smaller model.`,
  );

/** Starts the program in media/speech/NAME/main.ts. The caller must close it. */
export function startEngine<Own extends Handlers<Own>>(name: string, signal?: AbortSignal): Engine<Own> {
  throwIfAborted(signal);
  const { execa } = vendoredModule<typeof Execa>('execa');
  const child = execa(process.execPath, [shippedFile(`dist/speech/${name}.js`)], {
    env: { NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
    ipc: true,
    buffer: { ipc: false },
    stdin: 'ignore',
    stdout: 'ignore',
    cancelSignal: signal,
    killSignal: 'SIGKILL',
    reject: false,
  });
  const waiting: ((reply: Reply) => void)[] = [];
  child.on('message', (reply: Reply) => waiting.shift()?.(reply));
  const ended = child.then(({ signal: killedBy, exitCode, stderr }): Reply => {
    const said = stderr?.match(/^\w*Error\b.{0,300}/m)?.[0];
    return { error: said ?? `its process ended with ${killedBy ?? `status ${exitCode}`}` };
  });
  return {
    async call(method, ...args) {
      const answered = new Promise<Reply>((resolve) => waiting.push(resolve));
      // If the message cannot be sent, how the process ended says why.
      child.send({ method, args } satisfies Request, String);
      const reply = await Promise.race([answered, ended]);
      if (signal?.aborted) throw interrupted(signal);
      if (!('error' in reply)) return reply.value as never;
      throw reply.code ? new ScreencastError(reply.code, reply.error) : failure(reply.error.replace(/\.?\s*$/, ''));
    },
    async close() {
      child.kill();
      await ended;
    },
  };
}
