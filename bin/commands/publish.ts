import type { Command } from 'commander';
import type { PublishOptions } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { encodingFlag, speechFlags, writeFlags } from '../flags.js';
import { summary } from '../summary.js';

export function addPublish(program: Command): void {
  const command = program
    .command('publish <video>')
    .description('write a folder for any web host, with a page for the video')
    .requiredOption('-o, --output <folder>', 'the folder to write')
    .option('--title <text>', "by default the file's name")
    .option('--description <text>', 'shown under the title and in link previews')
    .option('--base-url <url>', 'where the folder will be on the web; link previews need it')
    .option('--captions <file|auto>', 'a file such as an SRT, or auto to make them from the speech')
    .option('--chapters <file>', 'lines such as "1:23 Title"')
    .option('--poster <time>', "the poster's frame (default: a telling one)")
    .option('--language <tag>', 'of the page and its captions (default: en)')
    .option('--player-url <url>', 'a Flash player, to offer the Flash snippet of an FLV');
  examples(speechFlags(writeFlags(encodingFlag(command))), [
    'screencast publish tour.mp4 -o site --title "A tour" --captions tour.srt',
    'screencast preview site',
  ]);
  perform(command, async (context, video: string, flags: PublishOptions) =>
    summary(await context.library.publish(video, { ...flags, ...context.run }), context),
  );
}
