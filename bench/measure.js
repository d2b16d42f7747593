import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const screencast = [process.execPath, fileURLToPath(new URL('../dist/bin/screencast.js', import.meta.url))];
export const ffmpeg = [process.env.FFMPEG_PATH ?? 'ffmpeg', '-v', 'error', '-nostdin', '-y'];
const ffprobe = process.env.FFPROBE_PATH ?? 'ffprobe';

/** The resident memory of a process and all below it, in bytes. Linux only; elsewhere 0. */
function memoryOf(pid) {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))?.[1] ?? 0) * 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'latin1').split(' '),
    );
    return children.filter(Boolean).reduce((sum, child) => sum + memoryOf(child), own);
  } catch {
    return 0;
  }
}

/** Runs commands in turn, and gives their wall time and their peak memory, sampled ten times a second. */
export async function measure(commands, options) {
  let memory = 0;
  let stdout;
  const started = performance.now();
  for (const [program, ...args] of commands) {
    const child = execa(program, args.map(String), { stdin: 'ignore', ...options });
    const sampler = setInterval(() => {
      memory = Math.max(memory, memoryOf(child.pid));
    }, 100);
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

/** A file's colour matrix, and by how much its picture starts after its sound. */
async function traitsOf(file) {
  const entries = [
    '-select_streams',
    'v:0',
    '-show_entries',
    'stream=color_space,start_time:format=start_time',
    '-of',
    'json',
  ];
  const {
    streams: [video],
    format,
  } = JSON.parse((await execa(ffprobe, ['-v', 'error', ...entries, file])).stdout);
  return { bt601: /bt470bg|smpte170m/.test(video.color_space), lead: video.start_time - format.start_time || 0 };
}

/** Luma PSNR at every frame of the source, against the frame that the output shows then, so that a dropped change counts. */
export async function psnr(source, file, { width, height, fps, constantRate }) {
  // An output may put a frame up to half a tick of its own rate later than the source has it.
  const [from, to] = [await traitsOf(source), await traitsOf(file)];
  const held = from.lead - to.lead > 0.055 ? Math.round((from.lead - to.lead) * fps) / fps : 0;
  const early = held + 0.56 / (constantRate ? fps : Math.max(fps, 60));
  const matrix = from.bt601 && !to.bt601 ? ',colormatrix=bt601:bt709' : '';
  const luma = `format=yuv420p,crop=${width & ~1}:${height & ~1}:0:0`;
  const graph = `[0:v:0]settb=AVTB,setpts=PTS-STARTPTS,${luma}${matrix},extractplanes=y[source];
    [1:v:0]settb=AVTB,setpts=PTS-STARTPTS-${early}/TB,${luma},extractplanes=y[output];[source][output]psnr`;
  const args = [
    '-nostdin',
    '-i',
    source,
    '-i',
    file,
    '-filter_complex',
    graph,
    '-an',
    '-fps_mode',
    'vfr',
    '-f',
    'null',
    '-',
  ];
  const { stderr } = await execa(ffmpeg[0], args, { reject: false });
  const [, mean, worst] = /average:(\S+) min:(\S+)/.exec(stderr) ?? [];
  return { mean: Number(mean), worst: Number(worst) };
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
