import type { Command } from 'commander';
import type { InitOptions } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { displayPath } from '../format.js';

export function addInit(program: Command): void {
  const command = program
    .command('init [recordings...]')
    .description('write a commented screencast.yaml for recordings, tapes, URLs or HTML files')
    .option('-o, --output <file>', 'the project file to write (default: screencast.yaml)')
    .option('--force', 'replace an existing project file');
  examples(command, [
    'screencast init intro.mov take.mov outro.mov',
    'screencast init demo.tape http://localhost:3000',
  ]);
  perform(command, async ({ library, run }, recordings: string[], flags: InitOptions) => {
    const data = await library.init(recordings, { ...flags, ...run });
    return { data, text: `Wrote ${displayPath(data.file)}. Edit it, then run: screencast build` };
  });
}
