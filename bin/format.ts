import path from 'node:path';
import type { OutputResult, Result } from '../pipeline/index.js';
import type { Context, Outcome } from './define.js';

export function clock(seconds: number, decimals = 2): string {
  const rounded = Number(seconds.toFixed(decimals));
  const [hours, minutes] = [Math.floor(rounded / 3600), Math.floor(rounded / 60) % 60];
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}

export function size(bytes: number): string {
  if (bytes < 999_500) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

export function displayPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith('..') ? file : relative || '.';
}

export function table(rows: string[][], indent = ''): string {
  const widths = rows.reduce<number[]>((most, row) => row.map((cell, i) => Math.max(cell.length, most[i] ?? 0)), []);
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((cell, i) => cell.padEnd(widths[i] ?? 0))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}

function outputRow({ file, status, duration, width, height, fps, bytes, preset }: OutputResult): string[] {
  const verb = { written: 'Wrote', unchanged: 'Up to date:', planned: 'Would write' }[status];
  return [
    `${verb} ${displayPath(file)}`,
    clock(duration),
    `${width}x${height}`,
    `${fps} fps`,
    bytes ? size(bytes) : '',
    preset,
  ];
}

function planText(output: OutputResult, { library }: Context): string {
  const segments = output.segments.map(({ source, from, to, at }) => [
    clock(at, 3),
    displayPath(source),
    `${clock(from, 3)}-${clock(to, 3)}`,
  ]);
  const commands = (output.commands ?? []).map((args) => `  ${library.commandLine(['ffmpeg', ...args])}`);
  return [table([outputRow(output)]), table(segments, '  '), ...commands].join('\n');
}

/** What tightening found, as the lines of a clip that would do the same. */
export function tightenedText({ tightened = [] }: Result): string {
  const lines = tightened.flatMap(({ source, ranges, speed }) => {
    const faster = ranges.map((range) => `  - { from: "${range.replace('-', '", to: "')}", speed: ${speed} }`);
    const setting = speed ? ['speed:', ...faster] : [`cut: [${ranges.map((range) => `"${range}"`).join(', ')}]`];
    return [`# Silent and still in ${displayPath(source).replaceAll('\n', ' ')}:`, ...setting];
  });
  return lines.join('\n');
}

/** The closing summary of a command that writes video, or its plan after a dry run. */
export function summary(result: Result & { page?: string }, context: Context): Outcome {
  const planned = result.outputs.some(({ status }) => status === 'planned');
  const videos = planned
    ? result.outputs.map((output) => planText(output, context)).join('\n\n')
    : table(result.outputs.map(outputRow));
  const shortened = result.tightened?.map(
    ({ source, ranges }) =>
      `Shortened ${ranges.length} ${ranges.length === 1 ? 'stretch' : 'stretches'} of ${displayPath(source)}`,
  );
  const page = result.page && `${planned ? 'Would write' : 'Page:'} ${displayPath(result.page)}`;
  return {
    data: result,
    text: [videos, planned ? tightenedText(result) : shortened?.join('\n'), page].filter(Boolean).join('\n'),
  };
}
