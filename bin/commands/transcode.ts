import type { Command } from 'commander';
import { examples, perform, type StageFlags, stageFlags, stageOptions } from '../define.js';
import { summary } from '../summary.js';

export function addTranscode(program: Command): void {
  const command = program.command('transcode <recording>').description('convert a recording');
  examples(stageFlags(command), [
    'screencast transcode take.mov -o take.mp4',
    'screencast transcode take.mov --preset classic-flv -o take.flv',
  ]);
  perform(command, async (context, recording: string, flags: StageFlags) =>
    summary(await context.library.transcode(recording, stageOptions(flags, context)), context),
  );
}
