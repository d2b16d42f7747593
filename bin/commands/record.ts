import type { Command } from 'commander';
import type { RecordOptions, RecordResult } from '../../pipeline/index.js';
import { type Context, examples, type Outcome, perform } from '../define.js';
import { outputFlags, withNoAudio, writeFlags } from '../flags.js';
import { displayPath, table } from '../format.js';
import { summary } from '../summary.js';
import { takeControls } from '../take-controls.js';

type Flags = Partial<RecordOptions> & { listDevices?: boolean; frame?: boolean; recover?: boolean };

async function devices({ library }: Context): Promise<Outcome> {
  const data = await library.listDevices();
  const rows = data.microphones.map(({ id, name, isDefault }) => [id, name, isDefault ? '(default)' : '']);
  const audio =
    rows.length > 0
      ? `Sound, for --audio:\n${table(rows, '  ')}`
      : 'No microphone was found. Record with --audio none.';
  return { data, text: `Screen: ${data.screen.width}x${data.screen.height}\n${audio}` };
}

async function framing({ library, run }: Context, { output, preset, region, force }: Flags): Promise<Outcome> {
  const data = await library.saveFraming({ output, preset, region, force, signal: run.signal });
  const { x, y, width, height } = data.region;
  return { data, text: `Wrote ${displayPath(data.file)}, with the region ${x},${y},${width}x${height} outlined.` };
}

async function take(context: Context, options: RecordOptions): Promise<RecordResult> {
  const { release, ...controls } = takeControls(context);
  return context.library
    .record({ countdown: process.stderr.isTTY ? 3 : 0, ...options, ...context.run, ...controls })
    .finally(release);
}

export function addRecord(program: Command): void {
  const command = program
    .command('record')
    .description('record the screen and the microphone')
    .option('-o, --output <file>', 'the video to write')
    .option('--preset <name|file>', "classic-capture for .mov, or else the usual one for the output's extension")
    .option('--duration <time>', 'stop after this long (default: on q or Ctrl-C)')
    .option('--region <X,Y,WxH>', "by default the preset's size at the top left, or else the whole screen")
    .option('--mouse <mode>', 'fixed, stretch or follow (default: stretch with classic-capture, else fixed)')
    .option('--audio <device|none>', "by default the system's microphone")
    .option('--fps <n>', "by default the preset's rate, or else 30")
    .option('--countdown <seconds>', 'by default 3 on a terminal')
    .option('--keep-raw', 'also keep the whole desktop and the pointer track')
    .option('--clicks', 'store the clicks in a pointer track beside the video')
    .option('--keys', 'store shortcuts and named keys there, and never plain typing')
    .option('--list-devices', 'list the screen and the microphones instead')
    .option('--frame', 'save a screenshot with the region outlined instead')
    .option('--recover', 'finish the recording that a crash left for this output');
  examples(writeFlags(outputFlags(command)), [
    'screencast record -o take.mov',
    'screencast record -o take.mp4 --region 0,0,1280x720 --mouse follow --keep-raw',
    'screencast record -o take.mp4 --clicks --keys',
    'screencast record --frame --region 0,0,1280x720',
  ]);
  perform(command, async (context, { listDevices, frame, recover, ...flags }: Flags) => {
    const { library, run } = context;
    const misuse = (message: string): Error => new library.ScreencastError('invalid-input', message);
    if (flags.dryRun && (frame || recover))
      throw misuse('--dry-run goes with neither --frame nor --recover. Leave it out.');
    if (listDevices) return devices(context);
    if (frame) return framing(context, flags);
    const { output, force, ...settings } = flags;
    if (recover && Object.keys(settings).length > 0)
      throw misuse(
        '--recover finishes a take with the settings that it was recorded with. Give only -o, and --force if needed.',
      );
    if (output === undefined) throw misuse('Name the video to write, such as -o take.mov.');
    const result = await (recover
      ? library.recoverRecording(output, { force, ...run })
      : take(context, { ...withNoAudio(flags), output }));
    const kept = result.raw && `\nKept ${displayPath(result.raw.file)} and ${displayPath(result.raw.pointerTrack)}`;
    const track = result.pointerTrack && `\nWrote ${displayPath(result.pointerTrack)}`;
    return { data: result, text: summary(result, context).text + (track ?? '') + (kept ?? '') };
  });
}
