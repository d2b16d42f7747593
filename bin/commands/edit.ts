import type { Command } from 'commander';
import type { EditOptions } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { displayPath } from '../format.js';

export function addEdit(program: Command): void {
  const command = program
    .command('edit [project|recordings...]')
    .description('cut, redact and build in the browser; each edit is saved in the project file')
    .option('--port <n>', 'by default any free port')
    .option('--no-open', 'only print the address');
  examples(command, ['screencast edit take.mov', 'screencast edit', 'screencast edit tour.yaml --no-open --port 8080']);
  perform(command, async ({ library, run: { signal, onNote } }, inputs: string[], flags: EditOptions) => {
    const { url, project } = await library.edit(inputs, { ...flags, signal, onNote });
    return { data: { url, project }, oneLine: true, text: `Editing ${displayPath(project)} at ${url} until Ctrl-C` };
  });
}
