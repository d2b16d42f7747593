import type { Command } from 'commander';
import { examples, perform, repeated, type StageFlags, stageFlags, stageOptions } from '../define.js';
import { summary } from '../summary.js';

export function addTrim(program: Command): void {
  const command = program
    .command('trim <recording>')
    .description('keep a part of a recording, less any cuts')
    .option('--from <time>', 'start here: 90, 1:30, 01:01:30.250, 1m30s or 500ms')
    .option('--to <time>', 'stop just before here')
    .option('--cut <time-time>', "remove this range of the recording's own time; repeatable", repeated)
    .option('--cut-list <file>', 'a LosslessCut .llc, a CSV or TSV of ranges to keep, or an MPlayer .edl');
  examples(stageFlags(command), [
    'screencast trim take.mov --from 0:04 --to 14:30 -o take.mp4',
    'screencast trim take.mov --cut 3:10-3:25 --cut 9:00-end -o take.mp4',
    'screencast trim take.mp4 --cut-list take-proj.llc --preset original -o short.mp4',
  ]);
  perform(command, async (context, recording: string, flags: StageFlags) =>
    summary(await context.library.trim(recording, stageOptions(flags, context)), context),
  );
}
