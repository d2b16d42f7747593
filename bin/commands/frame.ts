import type { Command } from 'commander';
import type { FrameOptions } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { clock, displayPath } from '../format.js';

export function addFrame(program: Command): void {
  const command = program
    .command('frame <video>')
    .description('save one frame, or a contact sheet with times')
    .option('--at <time>', 'the frame that "trim --from" would start on')
    .option('--grid', 'draw labelled lines on it, for reading off a box')
    .option('--sheet', 'show the whole video instead')
    .option('-o, --output <file>', 'a .png or .jpg (default: a name beside the video)')
    .option('--force', 'replace a file that screencast did not write');
  examples(command, ['screencast frame take.mov --at 5:02 --grid -o box.png', 'screencast frame take.mov --sheet']);
  perform(command, async ({ library, run }, video: string, flags: FrameOptions) => {
    const data = await library.frame(video, { ...flags, ...run });
    const shows = flags.sheet ? `${data.times.length} frames` : `the frame at ${clock(data.times[0] ?? 0, 3)}`;
    return { data, text: `Wrote ${displayPath(data.file)}  ${data.width}x${data.height}  ${shows}` };
  });
}
