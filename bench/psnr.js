import { execa } from 'execa';
import { ffmpeg, ffprobe } from './measure.js';

/** A file's colour matrix, and by how much its picture starts after its sound. */
async function traitsOf(file) {
  const entries = 'stream=color_space,start_time:format=start_time';
  const args = ['-v', 'error', '-select_streams', 'v:0', '-show_entries', entries, '-of', 'json', file];
  const { streams, format } = JSON.parse((await execa(ffprobe, args)).stdout);
  const [video] = streams;
  return { bt601: /bt470bg|smpte170m/.test(video.color_space), lead: video.start_time - format.start_time || 0 };
}

async function compare(reference, file, referenceFilters, fileFilters) {
  const graph = `[0:v:0]${referenceFilters},extractplanes=y[a];[1:v:0]${fileFilters},extractplanes=y[b];[a][b]psnr`;
  const args = ['-nostdin', '-i', reference, '-i', file, '-filter_complex', graph];
  const { stderr } = await execa(ffmpeg[0], [...args, '-an', '-fps_mode', 'vfr', '-f', 'null', '-']);
  const [, mean, worst] = /average:(\S+) min:(\S+)/.exec(stderr).map((text) => Number(text.replace('inf', Infinity)));
  return { mean, worst };
}

/** Luma PSNR at every frame of the source, against the frame that the output shows then, so that a dropped change counts. */
export async function psnr(source, file, { width, height, fps, constantRate }) {
  // An output may put a frame up to half a tick of its own rate later than the source has it.
  const [from, to] = [await traitsOf(source), await traitsOf(file)];
  const held = from.lead - to.lead > 0.055 ? Math.round((from.lead - to.lead) * fps) / fps : 0;
  const early = held + 0.56 / (constantRate ? fps : Math.max(fps, 60));
  const matrix = from.bt601 && !to.bt601 ? ',colormatrix=bt601:bt709' : '';
  const luma = `format=yuv420p,crop=${width & ~1}:${height & ~1}:0:0`;
  const start = 'settb=AVTB,setpts=PTS-STARTPTS';
  return compare(source, file, `${start},${luma}${matrix}`, `${start}-${early}/TB,${luma}`);
}

/** Luma PSNR of two files that hold the same frames, paired by number, so that only the coding counts. */
export function psnrByFrame(reference, file) {
  const numbered = 'settb=1,setpts=N,format=yuv420p';
  return compare(reference, file, numbered, numbered);
}
