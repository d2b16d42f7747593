import type { Command } from 'commander';
import type { CheckOptions, CheckResult } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { eachFile } from '../each-file.js';
import { displayPath, table } from '../format.js';

function report({ file, preset, conforms, checks }: CheckResult): string {
  const verdict = preset
    ? `${conforms ? 'conforms' : 'does not conform'} to ${preset}`
    : conforms
      ? 'is sound'
      : 'is damaged';
  const rows = checks.map(({ property, wanted, found, ok }) => [ok ? 'ok' : 'WRONG', property, wanted, found]);
  return `${displayPath(file)} ${verdict}.\n${table([['', '', 'wanted', 'found'], ...rows], '  ')}`;
}

export function addCheck(program: Command): void {
  const command = program
    .command('check <videos...>')
    .description('hold finished files against a preset')
    .option('--preset <name|file>', 'the preset to conform to')
    .option('--deep', 'also decode every frame and sample');
  examples(command, [
    'screencast check dist/tour.flv --preset classic-flv',
    'screencast check dist/tour.mp4 dist/tour.mov --deep',
  ]);
  perform(command, async ({ library, run }, videos: string[], flags: CheckOptions) => {
    if (flags.preset !== undefined) await library.loadPreset(flags.preset);
    else if (!flags.deep)
      throw new library.ScreencastError('invalid-input', 'Say what to check: give --preset, --deep or both.');
    return eachFile(videos, async (video) => {
      const data = await library.check(video, { ...flags, ...run });
      return { data, text: report(data), status: data.conforms ? 0 : 1 };
    });
  });
}
