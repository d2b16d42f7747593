import type { Command } from 'commander';
import type { StageOptions } from '../../pipeline/index.js';
import { examples, perform } from '../define.js';
import { stageFlags, stageOptions } from '../flags.js';
import { clock } from '../format.js';
import { summary, tightenedText } from '../summary.js';

export function addTighten(program: Command): void {
  const command = program
    .command('tighten <recording>')
    .description('shorten the stretches that are silent and still')
    .option('--pause <time>', 'what is left of such a stretch (default: 0.75)')
    .option('--reading-pause <time>', 'what is left after a big change (default: 2)')
    .option('--speed <factor>', 'play the rest this much faster instead of cutting it')
    .option('--threshold <dB>', "sound under this level is silence (default: found from the recording's noise)");
  examples(stageFlags(command, ['audioTracks', 'captions']), [
    'screencast tighten take.mov -o tight.mp4',
    'screencast tighten take.mov --speed 8 -o tight.mp4 --dry-run',
  ]);
  perform(command, async (context, recording: string, flags: StageOptions) => {
    const result = await context.library.tighten(recording, stageOptions(flags, context));
    // Only YAML is printed, so all of it can be pasted into a project.
    return flags.dryRun
      ? {
          data: result,
          text: `# The result would last ${clock(result.outputs[0]?.duration ?? 0)}.\n${tightenedText(result)}`,
        }
      : summary(result, context);
  });
}
