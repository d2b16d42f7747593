import type { Progress } from '../pipeline/index.js';
import { printable } from './failure.js';
import { clock } from './format.js';

/** Standard error: a status that is redrawn on a terminal, and plain lines elsewhere. */
export interface Display {
  /** `details` are lines above the bar, and `lead` goes before its figures. */
  progress(progress: Progress, details?: string[], lead?: string): void;
  say(text: string): void;
  /** Shows lines until the next call. Elsewhere than on a terminal, it shows nothing. */
  status(lines: string[]): void;
  clear(): void;
}

export function bar(fraction: number, width = 28): string {
  const filled = Math.round(fraction * width);
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)}`;
}

export function figures({ fraction, secondsLeft }: Progress): string {
  return `${Math.floor(fraction * 100)}%${secondsLeft ? `, ${clock(secondsLeft, 0)} left` : ''}`;
}

function plainDisplay(): Display {
  const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
  let lastLine = Date.now() - 3000;
  const progress = (current: Progress, _details?: string[], lead = ''): void => {
    if (Date.now() - lastLine < 5000 || current.fraction === 1) return;
    lastLine = Date.now();
    say(`Progress: ${lead}${figures(current)}`);
  };
  return { progress, say, status: () => undefined, clear: () => undefined };
}

export async function createDisplay(): Promise<Display> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return plainDisplay();
  const draw = (await import('log-update')).createLogUpdate(process.stderr, { showCursor: true });
  let visible: string[] = [];
  const status = (lines: string[]): void => {
    visible = lines;
    if (lines.length > 0) draw(printable(lines.join('\n')));
    else draw.clear();
  };
  return {
    status,
    progress: (current, details = [], lead = '') =>
      status([...details, `${bar(current.fraction)} ${lead}${figures(current)}`]),
    say(text) {
      draw.clear();
      process.stderr.write(`${printable(text)}\n`);
      status(visible);
    },
    clear: () => status([]),
  };
}
