import { displayPath } from '../files/paths.js';

export type Shell = 'posix' | 'cmd' | 'powershell';

/** The shell that the user most likely types into. On Windows, cmd.exe sets PROMPT and PowerShell adds to PSModulePath. */
export function currentShell(platform = process.platform, env = process.env): Shell {
  if (platform !== 'win32' || env.MSYSTEM) return 'posix';
  return !env.PROMPT && /\\Documents\\(Windows)?PowerShell\\/i.test(env.PSModulePath ?? '') ? 'powershell' : 'cmd';
}

function cmdQuote(word: string): string {
  // A program's argument parser halves the backslashes before a quote, and reads "" as one quote.
  const quoted = (part: string): string => `"${part.replace(/(\\+)("|$)/g, '$1$1$2').replaceAll('"', '""')}"`;
  // cmd.exe expands %NAME% even in quotes, and takes ^ as an escape only outside them.
  return /%.+%/.test(word)
    ? word
        .split('%')
        .map((part) => part && quoted(part))
        .join('^%')
    : quoted(word);
}

/** One argument as it must be typed. The usual form for cmd.exe also works in PowerShell, in case the guess is wrong. */
export function shellQuote(word: string, shell = currentShell()): string {
  if (shell === 'posix') return /^[\w.,:/=+-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
  if (/^[\w.:/\\+-]+$/.test(word)) return word;
  return shell === 'powershell' && /[$`"“”„]/.test(word) ? `'${word.replace(/['‘’‚‛]/g, '$&$&')}'` : cmdQuote(word);
}

/** A path as an argument of a command that a message suggests. */
export const quotePath = (file: string): string => shellQuote(displayPath(file).replace(/^-/, './-'));
