import type { ErrorCode, Problem } from '../pipeline/index.js';

export interface Failure {
  code: ErrorCode | 'unexpected';
  message: string;
  problems: Problem[];
}

const exitStatus: Partial<Record<Failure['code'], number>> = {
  'invalid-input': 2,
  'invalid-preset': 2,
  'output-refused': 2,
  interrupted: 130,
};

/** Rewrites an option's name in a problem, such as maxSize, as its flag, if the command has that flag. */
function asFlag(problem: Problem, flags: readonly string[]): Problem {
  const { key, line, message } = problem;
  if (!key || line !== undefined || key.includes('.') || !message.startsWith(`${key} `)) return problem;
  const name = key.replace(/\[.*/, '').replace(/^(audioTrack|term)s$/, '$1');
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (!flags.includes(flag)) return problem;
  return { ...problem, message: flag + message.slice(key.length).replace('"to"', '--to') };
}

export function describeFailure(error: unknown, flags: readonly string[] = []): Failure {
  if (typeof error === 'object' && error !== null && 'problems' in error) {
    const { code, message, problems } = error as Failure;
    const reworded = problems.map((problem) => asFlag(problem, flags));
    const text = problems.reduce(
      (all, { message: old }, i) => all.replace(old, () => reworded[i]?.message ?? old),
      message,
    );
    return { code, message: text, problems: reworded };
  }
  const detail =
    error instanceof Error ? (process.env.SCREENCAST_DEBUG && error.stack) || error.message : String(error);
  return {
    code: 'unexpected',
    message: `Unexpected error: ${detail}\nSet SCREENCAST_DEBUG=1 to see where it arose.`,
    problems: [],
  };
}

/** Hides a Redis password, since an error may repeat the URL that was typed. */
function withoutPassword(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/(rediss?:[\\/]+).*@/gi, '$1***@') : value;
}

export function reportFailure(error: unknown, json: boolean, flags: readonly string[] = []): void {
  const failure = JSON.parse(JSON.stringify(describeFailure(error, flags)), withoutPassword) as Failure;
  if (json) process.stdout.write(`${JSON.stringify({ ok: false, error: failure }, undefined, 2)}\n`);
  process.stderr.write(`${printable(failure.message)}\n`);
  process.exitCode = exitStatus[failure.code] ?? 1;
}

/** A file's name or title may hold escape codes, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}
