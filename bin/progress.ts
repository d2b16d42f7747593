import type { Progress } from '../pipeline/index.js';
import { printable } from './failure.js';
import { clock, size } from './format.js';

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

function downloading({ name, done, total }: NonNullable<Progress['download']>): string {
  return `Downloading ${name}: ${size(done)} of ${size(total)}`;
}

/** A download takes the bar's place, since the work waits for it. */
function barLine(current: Progress, lead: string): string {
  const { download } = current;
  if (download) return `${bar(download.done / (download.total || 1))} ${downloading(download)}`;
  return `${bar(current.fraction)} ${lead}${figures(current)}`;
}

function plainDisplay(): Display {
  const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
  let lastLine = Date.now() - 3000;
  let lastModel: string | undefined;
  const progress = (current: Progress, _details?: string[], lead = ''): void => {
    const { download } = current;
    const begins = download && download.name !== lastModel;
    if (!begins && (Date.now() - lastLine < 5000 || current.fraction === 1)) return;
    [lastLine, lastModel] = [Date.now(), download?.name];
    say(download ? downloading(download) : `Progress: ${lead}${figures(current)}`);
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
    progress: (current, details = [], lead = '') => status([...details, barLine(current, lead)]),
    say(text) {
      draw.clear();
      process.stderr.write(`${printable(text)}\n`);
      status(visible);
    },
    clear: () => status([]),
  };
}
