import type { Readable } from 'node:stream';

const [tickMs, quietTicks] = [500, 3];

/**
 * Ends an output of a process that has exited, once all that it wrote has been read.
 * A helper that the process started may have inherited the pipe, which then stays open for as long as the helper lives.
 */
export function endWhenDrained(output: Readable & { bytesRead?: number }): void {
  if (output.destroyed) return;
  let [quiet, lastRead] = [0, output.bytesRead];
  const timer = setInterval(() => {
    // While a slow reader leaves data in the buffer, more may wait in the pipe.
    quiet = output.readableLength === 0 && output.bytesRead === lastRead ? quiet + 1 : 0;
    lastRead = output.bytesRead;
    if (quiet === quietTicks) output.push(null);
  }, tickMs).unref();
  output.once('close', () => clearInterval(timer));
}
