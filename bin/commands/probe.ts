import type { Command } from 'commander';
import type { VideoInfo } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { clock, displayPath, size, table } from '../format.js';

function report({ file, container, duration, bytes, video, audio }: VideoInfo): string {
  const rate = `${video.constantRate ? '' : 'variable rate, usually '}${video.fps} fps`;
  const turned = video.rotation ? ` (stored turned by ${video.rotation}°)` : '';
  const tracks = audio.map(({ track, codec, sampleRate, channels, title }) => [
    `Sound ${track}`,
    `${codec}, ${sampleRate} Hz, ${['mono', 'stereo'][channels - 1] ?? `${channels} channels`}${title ? `, "${title}"` : ''}`,
  ]);
  return table([
    ['File', `${displayPath(file)} (${container}, ${size(bytes)})`],
    ['Length', clock(duration, 3)],
    ['Picture', `${video.codec}, ${video.width}x${video.height}${turned}, ${rate}, ${video.pixelFormat}`],
    ['Frames', `${video.frames}, with ${video.keyframes} keyframe${video.keyframes === 1 ? '' : 's'}`],
    ...(tracks.length > 0 ? tracks : [['Sound', 'none']]),
  ]);
}

export function addProbe(program: Command): void {
  const command = program.command('probe <video>').description('measure what a recording holds');
  examples(command, ['screencast probe take.mov --json']);
  perform(command, async ({ library, run }, video: string) => {
    const data = await library.probe(video, run);
    return { data, text: report(data) };
  });
}
