/** What went wrong, for programs. The first three are faults in what was asked; the rest, in doing it. */
export type ErrorCode =
  | 'invalid-input'
  | 'invalid-preset'
  | 'output-refused'
  | 'tool-missing'
  | 'ffmpeg-failed'
  | 'verification-failed'
  | 'too-large'
  | 'io-failed'
  | 'queue-failed'
  | 'capture-failed'
  | 'upload-failed'
  | 'download-failed'
  | 'scan-failed'
  | 'script-failed'
  | 'speech-failed'
  | 'interrupted';

/** One fault in a file that a user wrote. */
export interface Problem {
  file?: string;
  line?: number;
  key?: string;
  /** The whole sentence, with the place, the fault and the fix. */
  message: string;
}

/** Every expected failure. The message says what is wrong, where, and what to do. */
export class ScreencastError extends Error {
  override readonly name = 'ScreencastError';
  readonly code: ErrorCode;
  /** Each fault, where the error is about a preset, a project or another text file. */
  readonly problems: Problem[];

  constructor(code: ErrorCode, message: string, options: { cause?: unknown; problems?: Problem[] } = {}) {
    super(message, options.cause === undefined ? {} : { cause: options.cause });
    this.code = code;
    this.problems = options.problems ?? [];
  }
}

export function badInput(message: string): ScreencastError {
  return new ScreencastError('invalid-input', message);
}

export function problemsError(code: ErrorCode, problems: Problem[]): ScreencastError {
  const lines = problems.slice(0, 50).map(({ message }) => message);
  if (problems.length > lines.length) lines.push(`…and ${problems.length - lines.length} more.`);
  return new ScreencastError(code, lines.join('\n'), { problems });
}

/** Like `Promise.all`, but where several fail with problems, the error has those of all. */
export async function allOrProblems<T>(work: readonly Promise<T>[]): Promise<T[]> {
  const problems = (await Promise.allSettled(work)).flatMap((result) =>
    result.status === 'rejected' && result.reason instanceof ScreencastError ? result.reason.problems : [],
  );
  if (problems.length > 0) throw problemsError('invalid-input', problems);
  return Promise.all(work);
}

export function interrupted(signal?: AbortSignal): ScreencastError {
  return new ScreencastError('interrupted', 'Interrupted. No unfinished file was kept.', { cause: signal?.reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw interrupted(signal);
}

export function systemCode(error: unknown): string | undefined {
  const code: unknown = error instanceof Error && !(error instanceof ScreencastError) && Reflect.get(error, 'code');
  return typeof code === 'string' ? code : undefined;
}

const writeAdvice: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space, or write somewhere else',
  EDQUOT: 'the disk quota is used up. Free some space, or write somewhere else',
  EFBIG: 'the file would be larger than this disk or account allows. Write somewhere else',
  EROFS: 'the folder is read-only. Write somewhere else',
  EACCES: 'you lack permission to write there. Change the permissions, or write somewhere else',
  EPERM: 'you lack permission to write there. Change the permissions, or write somewhere else',
  EBUSY: 'another program has it open, such as a player or an editor. Close it there, and run again',
  ENOTDIR: 'a part of its path is a file, not a folder. Choose another path',
  EEXIST: 'a part of its path is a file, not a folder. Choose another path',
  ENOENT: 'its folder does not exist and cannot be made. Choose another path',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one',
};

export function cannotWrite(file: string, code: string, cause?: unknown): ScreencastError {
  const advice = writeAdvice[code] ?? `the system reports ${code}`;
  return new ScreencastError('io-failed', `Cannot write ${file}: ${advice}.`, { cause });
}

/** Gives a system error met while writing `file` its plain words; any other error is returned as it is. */
export function explainWrite(file: string, error: unknown): unknown {
  const code = systemCode(error);
  return code?.match(/^E[A-Z]+$/) ? cannotWrite(file, code, error) : error;
}
