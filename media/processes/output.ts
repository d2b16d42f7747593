import type { ChildProcess } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

const keptLength = 64_000;

/** Collects a child's output, and gives a function that returns the end of it as plain text. */
export function collectOutput({ stdout, stderr }: Pick<ChildProcess, 'stdout' | 'stderr'>): () => string {
  let output = '';
  for (const stream of [stdout, stderr])
    stream?.setEncoding('utf8').on('data', (text: string) => {
      output += text;
      // Only whole lines are kept, because half a secret could no longer be recognised and masked.
      if (output.length > 2 * keptLength) output = output.slice(-keptLength).replace(/^.*/, '');
    });
  // A progress bar draws its line again after each carriage return.
  return () =>
    stripVTControlCharacters(output)
      .split('\n')
      .map((line) => line.trimEnd().split('\r').at(-1))
      .join('\n')
      .trim();
}

/** A message, with the last lines of some output indented beneath it. */
export function withTail(message: string, output: string, count = 15): string {
  const lines = output.split('\n').filter(Boolean).slice(-count);
  return [message, ...lines.map((line) => `  ${line.length > 2000 ? '(a very long line)' : line}`)].join('\n');
}
