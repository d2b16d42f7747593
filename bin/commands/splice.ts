import type { Command } from 'commander';
import type { StageOptions } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { stageFlags, stageOptions } from '../flags.js';
import { summary } from '../summary.js';

export function addSplice(program: Command): void {
  const command = program
    .command('splice <recordings...>')
    .description('join recordings, alike or not')
    .option('--captions <auto>', 'add a track of captions, from the speech');
  examples(stageFlags(command, ['audioTracks', 'transition']), [
    'screencast splice intro.mov take.mkv outro.mp4 -o tour.mp4',
  ]);
  perform(command, async (context, recordings: string[], flags: StageOptions) =>
    summary(await context.library.splice(recordings, stageOptions(flags, context)), context),
  );
}
