import type { Command } from 'commander';
import type { ImportOptions, ImportResult } from '../../pipeline/index.js';
import { type Context, examples, type Outcome, perform } from '../define.js';
import { eachFile } from '../each-file.js';
import { encodingFlag } from '../flags.js';
import { displayPath, table } from '../format.js';

type TextFlags = { encoding?: string };

async function show({ library, run }: Context, name: string, flags: TextFlags): Promise<Outcome> {
  const preset = await library.loadPreset(name, { ...flags, onNote: run.onNote });
  return { data: { preset }, text: library.presetText(preset).trimEnd() };
}

async function fromHandBrake({ library }: Context, file: string, flags: ImportOptions): Promise<Outcome> {
  const presets = await library.importPresets(file, flags);
  const written = ({ file: to = '', dropped }: ImportResult): string =>
    [`Wrote ${displayPath(to)}`, ...dropped.map((line) => `  Not carried over: ${line}`)].join('\n');
  const text = flags.output
    ? presets.map(written).join('\n')
    : presets
        .map((each) => each.text)
        .join('---\n')
        .trimEnd();
  return { data: { presets }, text };
}

function validate({ library, run }: Context, files: string[], flags: TextFlags): Promise<Outcome> {
  return eachFile(files, async (file) => {
    const { valid, problems } = await library.validatePreset(file, { ...flags, onNote: run.onNote });
    const text = valid ? `${file} is valid.` : problems.map(({ message }) => message).join('\n');
    return { data: { file, valid, problems }, text, status: valid ? 0 : 1 };
  });
}

export function addPresets(program: Command): void {
  const presets = program.command('presets').description('list, show, validate and import presets');
  examples(presets, [
    'screencast presets show classic-flv > mine.yaml',
    'screencast presets validate mine.yaml',
    'screencast presets import handbrake.json -o presets',
  ]);

  perform(presets.command('list').description('list the built-in presets'), async ({ library }) => {
    const all = library.listPresets();
    return { data: { presets: all }, text: table(all.map(({ name, description = '' }) => [name, description])) };
  });
  perform(
    encodingFlag(presets.command('show <name|file>').description('print a preset with all that it inherits')),
    show,
  );
  perform(
    encodingFlag(presets.command('validate <files...>').description('find every problem in preset files')),
    validate,
  );
  const importing = presets
    .command('import <handbrake-json>')
    .description('convert a HandBrake preset export, and list what is not carried over')
    .option('-o, --output <file|folder>', 'a .yaml file, or a folder for several presets (default: print them)')
    .option('--name <name>', 'take only this preset')
    .option('--force', 'replace files that exist');
  perform(importing, fromHandBrake);
  perform(presets.command('schema').description('print the JSON Schema of a preset file'), async ({ library }) => {
    const schema = library.presetSchema();
    return { data: schema, text: JSON.stringify(schema, undefined, 2) };
  });
}
