import { execa } from 'execa';
import { expect, test } from 'vitest';
import { currentShell, shellQuote } from '../../../media/shell/quote.js';
import { awkwardWords } from '../../helpers/awkward-words.js';

// The Windows suite runs the quoting for cmd.exe through a real one.

test('sh reads each quoted word back as it was', async () => {
  const words = [...awkwardWords, '', '`id`', 'two\nlines', '~', '*'];
  const { stdout } = await execa('sh', [
    '-c',
    `printf '%s\\0' ${words.map((word) => shellQuote(word, 'posix')).join(' ')}`,
  ]);
  expect(stdout.split('\0').slice(0, -1)).toEqual(words);
});

test.each([
  ['darwin', {}, `'my $take.mov'`],
  ['win32', { PROMPT: '$P$G' }, '"my $take.mov"'],
  ['win32', { PSModulePath: String.raw`C:\Users\a\Documents\PowerShell\Modules` }, `'my $take.mov'`],
  ['win32', { MSYSTEM: 'MINGW64', PROMPT: '$P$G' }, `'my $take.mov'`],
])('on %s with %j a name is quoted as %s', (platform, env, quoted) => {
  expect(shellQuote('my $take.mov', currentShell(platform, env))).toBe(quoted);
});
