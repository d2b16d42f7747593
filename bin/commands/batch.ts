import type { Command } from 'commander';
import type { BatchItem, BatchOptions, BatchProgress, BatchResult } from '../../pipeline/index.js';
import { type Context, examples, perform } from '../define.js';
import { editFlags, encodingFlag, outputFlags, repeated, speechFlags, withNoAudio, writeFlags } from '../flags.js';
import { clock, displayPath, size } from '../format.js';
import { stepsText } from '../plan-text.js';
import { bar, type Display, figures } from '../progress.js';

export function itemLine({ status, source, file, bytes, duration = 0, error }: BatchItem): string {
  if (error) {
    const subject = error.message.startsWith(displayPath(source)) ? '' : ` ${displayPath(source)}`;
    const message = error.message.replace(/^audioTracks /gm, '--audio-track ');
    return `Failed${subject}: ${message.replaceAll('\n', '\n  ')}`;
  }
  const verb = { written: 'Wrote', planned: 'Would write' }[status as string] ?? 'Up to date:';
  return `${verb} ${displayPath(file ?? '')} (${clock(duration)}${bytes ? `, ${size(bytes)}` : ''}) from ${displayPath(source)}`;
}

/** Each source's planned outputs, and then the steps that they share. */
function planLines(items: readonly BatchItem[], context: Context): string[] {
  const bySource = new Map<string, BatchItem[]>();
  for (const item of items.filter(({ status }) => status !== 'failed'))
    bySource.set(item.source, [...(bySource.get(item.source) ?? []), item]);
  return [...bySource.values()].flatMap((own) => [
    ...own.map(itemLine),
    ...stepsText(
      own.flatMap(({ steps = [] }) => steps),
      context,
    ),
  ]);
}

function closing({ items, counts, page }: BatchResult, dryRun: boolean | undefined, context: Context): string {
  const lines = (status: BatchItem['status']): string[] => [
    ...new Set(items.filter((item) => item.status === status).map(itemLine)),
  ];
  const bytes = items.reduce((sum, item) => sum + (item.status === 'written' ? (item.bytes ?? 0) : 0), 0);
  const done = dryRun ? `${counts.planned} to write` : `${counts.written} written${bytes ? ` (${size(bytes)})` : ''}`;
  const total = `${done}, ${counts.unchanged} up to date, ${counts.failed} failed.`;
  return [
    ...(dryRun ? planLines(items, context) : []),
    ...lines('failed'),
    total,
    ...(page && !dryRun ? [`Index: ${displayPath(page)}`] : []),
  ].join('\n');
}

function show(display: Display, progress: BatchProgress): void {
  const width = Math.max(10, (process.stderr.columns || 80) - 34);
  const rows = progress.active
    .slice(0, 8)
    .map(
      ({ source, ...each }) =>
        `${bar(each.fraction, 10)} ${figures(each).padEnd(17)} ${displayPath(source).slice(-width)}`,
    );
  display.progress(progress, rows, `${progress.done} of ${progress.total} files, `);
}

export function addBatch(program: Command): void {
  const command = program
    .command('batch <inputs...>')
    .description('convert files, folders and globs; a second run does only what is left')
    .requiredOption('-o, --output <folder>', "the folder to write, which mirrors the inputs' folders")
    .option('--preset <name|file>', 'repeatable (default: web-mp4)', repeated)
    .option('--max-size <size>', 'never write more than this for a file, such as 10MB')
    .option('--jobs <n>', 'files and chunks to work on at once (default: one for each core)')
    .option('--queue <redis-url>', 'have "screencast worker" processes do the work')
    .option('--report <file>', 'write the result as .json or .csv')
    .option('--captions <auto>', 'caption each recording from its speech, unless it has captions in or beside it')
    .option('--publish', 'add a page and snippets for each video, and an index')
    .option('--title <text>', "the index's title")
    .option('--base-url <url>', 'where the output folder will be on the web')
    .option('--watch', 'go on converting what lands there, until Ctrl-C');
  examples(speechFlags(writeFlags(encodingFlag(outputFlags(editFlags(command, ['audioTracks']))))), [
    'screencast batch archive -o web --publish --report report.csv',
    'screencast batch "talks/**/*.flv" -o web --preset web-mp4 --preset web-webm',
    'screencast batch /mnt/archive -o /mnt/web --queue redis://queue.example.com',
  ]);
  perform(command, async (context, inputs: string[], flags: BatchOptions) => {
    const { library, run, display } = context;
    let told: string[] = [];
    const data = await library.batch(inputs, {
      ...withNoAudio(flags),
      ...run,
      onProgress: (progress) => (progress.fraction < 1 ? show(display, progress) : display.clear()),
      onItem(item) {
        // A source's outputs share its notes and its failure.
        const lines = [
          ...item.notes.map((note) => `Note: ${note}`),
          ...(/written|failed/.test(item.status) ? [itemLine(item)] : []),
        ];
        for (const line of lines) if (!told.includes(line)) display.say(line);
        told = lines;
      },
    });
    return { data, text: closing(data, flags.dryRun, context), status: data.counts.failed > 0 ? 1 : 0 };
  });
}
