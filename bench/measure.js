import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const screencast = [process.execPath, fileURLToPath(new URL('../dist/bin/screencast.js', import.meta.url))];
export const ffmpeg = [process.env.FFMPEG_PATH ?? 'ffmpeg', '-v', 'error', '-nostdin', '-y'];
export const ffprobe = process.env.FFPROBE_PATH ?? 'ffprobe';

/** PSS counts once the pages that processes share, as a browser's do. It is slower to read, so it is sampled less often. */
const gauges = {
  rss: { file: 'status', pattern: /^VmRSS:\s+(\d+)/m, interval: 100 },
  pss: { file: 'smaps_rollup', pattern: /^Pss:\s+(\d+)/m, interval: 500 },
};

/** The memory of a process and all below it, in bytes. Linux only; elsewhere 0. */
function memoryOf(pid, gauge) {
  try {
    const own = Number(gauge.pattern.exec(readFileSync(`/proc/${pid}/${gauge.file}`, 'latin1'))?.[1] ?? 0) * 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'latin1').split(' '),
    );
    return children.filter(Boolean).reduce((sum, child) => sum + memoryOf(child, gauge), own);
  } catch {
    return 0;
  }
}

/** Runs commands in turn, and gives their wall time and their peak memory. */
export async function measure(commands, { gauge = 'rss', ...options } = {}) {
  let memory = 0;
  let stdout;
  const started = performance.now();
  for (const [program, ...args] of commands) {
    const child = execa(program, args.map(String), { stdin: 'ignore', ...options });
    const sampler = setInterval(() => {
      memory = Math.max(memory, memoryOf(child.pid, gauges[gauge]));
    }, gauges[gauge].interval);
    ({ stdout } = await child.finally(() => clearInterval(sampler)));
  }
  return { seconds: (performance.now() - started) / 1000, memory, stdout };
}

export async function videoBytes(file) {
  const { stdout } = await execa(ffprobe, [
    '-v',
    'error',
    '-select_streams',
    'v:0',
    '-show_entries',
    'packet=size',
    '-of',
    'csv=p=0',
    file,
  ]);
  return stdout.split('\n').reduce((sum, line) => sum + (Number.parseInt(line, 10) || 0), 0);
}

export async function describe(file) {
  return JSON.parse((await measure([[...screencast, 'probe', file, '--json']])).stdout);
}

export async function looped(source, seconds, file) {
  await measure([[...ffmpeg, '-stream_loop', '-1', '-i', source, '-t', seconds, '-c', 'copy', file]]);
  return file;
}

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log([`\n### ${title}\n`, line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}

export const figure = (value, digits = 1) => (Number.isFinite(value) ? value.toFixed(digits) : '');
export const megabytes = (bytes, digits = 0) => figure(bytes / 1e6, digits);
