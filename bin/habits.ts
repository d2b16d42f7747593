import { editKeys } from '../pipeline/flags.js';

/** Flags of ffmpeg and HandBrakeCLI, with what to do here instead. */
const habits: [flags: string, advice: string][] = [
  ['-i --input', 'name the recording with no flag, as in "screencast transcode take.mov"'],
  ['-ss --start-at', 'use --from'],
  ['-t --stop-at', 'use --duration'],
  ['-to', 'use --to'],
  ['-r --rate -framerate', 'use --fps'],
  ['-an', 'use --no-audio'],
  ['-a --audio', 'use --audio-track, or --no-audio'],
  ['-crf -q -q:v -qp', 'use --quality'],
  [
    '-vf -filter:v -filter_complex -lavfi',
    'use --width, --height, --fps, --crop, --speed, --redact or --burn-captions',
  ],
  ['-af -filter:a', 'use --loudness, --mute or --speed'],
  ['-s -w -X --maxWidth', 'use --width and --height'],
  ['-l -Y --maxHeight', 'use --height'],
  ['-c -codec', 'use --preset, such as "--preset original" to copy'],
  ['-c:v -c:a -vcodec -acodec -e --encoder -Z', 'use --preset; "screencast presets list" names them'],
  ['-preset --encoder-preset', 'use --effort for the speed, or --preset for the format'],
  ['-b -b:v --vb -fs', 'use --max-size, or a preset with a bitrate'],
  ['-y', 'use --force'],
  ['--srt-file', 'use --captions'],
  ['--subtitle-burned --srt-burn', 'use --burn-captions'],
];

const editFlags = [...Object.values(editKeys).map(({ flag }) => flag.split(' ')[0])];

/** What to say of the first argument that is another program's flag, or one of ours with a single dash. */
export function habitAdvice(args: readonly string[], ownFlags: readonly string[]): string | undefined {
  for (const [flag = ''] of args.map((arg) => arg.split('='))) {
    if (ownFlags.includes(flag)) continue;
    const [, advice] = habits.find(([flags]) => flags.split(' ').includes(flag)) ?? [];
    if (advice) {
      const usable = (advice.match(/--[a-z-]+/g) ?? []).every((each) => ownFlags.includes(each));
      return `${flag} is a flag of ffmpeg or HandBrake. ${usable ? 'Here' : 'With "screencast transcode"'}, ${advice}.`;
    }
    if (editFlags.includes(flag))
      return `${flag} is a flag of trim and transcode. To edit several recordings, make a project with "screencast init".`;
    if (ownFlags.includes(`-${flag}`)) return `${flag} needs two dashes: -${flag}.`;
  }
  return undefined;
}
