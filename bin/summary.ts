import type { OutputResult, Result } from '../pipeline/index.js';
import type { Context, Outcome } from './define.js';
import { clock, displayPath, size, table } from './format.js';
import { stepsText } from './plan-text.js';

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

function planText(output: OutputResult): string {
  const segments = output.segments.map(({ source, from, to, at, duration, held }) => {
    const speed = Math.abs(to - from - duration) > 0.001 ? ` at ${Number(((to - from) / duration).toFixed(2))}x` : '';
    const part = held ? ` held for ${Number(duration.toFixed(3))} s` : `-${clock(to, 3)}${speed}`;
    return [clock(at, 3), displayPath(source), clock(from, 3) + part];
  });
  return [table([outputRow(output)]), table(segments, '  ')].join('\n');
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

/** What `zoom: auto` chose, as the lines of a clip that would do the same. */
function zoomedText({ zoomed = [] }: Result): string {
  const lines = zoomed.flatMap(({ source, zoom }) => [
    `# In place of "zoom: auto" for ${displayPath(source).replaceAll('\n', ' ')}:`,
    zoom.length > 0 ? 'zoom:' : 'zoom: []',
    ...zoom.map(
      (each) =>
        `  - { ${Object.entries(each)
          .map((entry) => entry.join(': '))
          .join(', ')} }`,
    ),
  ]);
  return lines.join('\n');
}

/** The closing summary of a command that writes video, or its plan after a dry run. */
export function summary(result: Result & { page?: string }, context: Context): Outcome {
  const planned = result.outputs.some(({ status, steps }) => status === 'planned' || steps);
  const steps = result.outputs.flatMap((output) => output.steps ?? []);
  const commands = steps.length > 0 ? [] : result.outputs.flatMap((output) => output.commands ?? []);
  const work = [
    ...stepsText(steps, context),
    ...commands.map((args) => `  ${context.library.commandLine(['ffmpeg', ...args])}`),
  ];
  const videos = planned
    ? [...result.outputs.map(planText), 'Steps:', ...work].join('\n')
    : table(result.outputs.map(outputRow));
  const shortened = result.tightened?.map(
    ({ source, ranges }) =>
      `Shortened ${ranges.length} ${ranges.length === 1 ? 'stretch' : 'stretches'} of ${displayPath(source)}`,
  );
  const page = result.page && `${planned ? 'Would write' : 'Page:'} ${displayPath(result.page)}`;
  return {
    data: result,
    text: [videos, planned ? tightenedText(result) : shortened?.join('\n'), planned && zoomedText(result), page]
      .filter(Boolean)
      .join('\n'),
  };
}
