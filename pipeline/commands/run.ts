import path from 'node:path';
import * as z from 'zod';
import { fileName, flag, list } from '../../fields/index.js';
import { badInput } from '../../media/errors.js';
import { displayPath } from '../../media/files/index.js';
import { limits } from '../../media/limits.js';
import { hasCastName } from '../../media/terminal/asciicast/recognise.js';
import type { TextOptions } from '../../media/text/options.js';
import { openClips } from '../analysis/index.js';
import { completeJob, prepareJob } from '../execute/index.js';
import { applyOutputOptions, parseOrThrow, presetForOutput } from '../input/index.js';
import type { Result } from '../model/api-types.js';
import { type Clip, type ClipSpec, lengthInFrames, type OutputSpec, secondsAt } from '../model/index.js';
import { atOutput, type TapeOutput, tapeOutputs } from '../project/tape/outputs.js';
import { type Session, withSession } from '../runtime/index.js';
import { guardTapeOutputs } from './run-guard.js';
import { stageFields } from './run-stage.js';
import { withTextShots, writeStills } from './run-stills.js';
import type { StageOptions } from './stages.js';

/** Options of {@link run}. */
export interface ScriptOptions extends Omit<StageOptions, 'output' | 'audioTracks'> {
  /** What to write in place of the tape's own Outputs: videos, `.txt` files, or folders of frames that end in `/`. */
  output?: string | string[];
  /** Fail where one of the script's commands fails. */
  strict?: boolean;
}

/** What {@link run} did. */
export interface ScriptResult extends Result {
  /** The outputs that are not video: screenshots, text and folders of frames. */
  files: string[];
}

const schema = z
  .strictObject({
    ...stageFields,
    script: fileName,
    output: list(fileName, limits.outputs).default([]),
    strict: flag.optional(),
  })
  .omit({ audioTracks: true });

/** With this, a tape's 50 frames a second give a GIF of 25, as vhs's does. */
const animationFps = 30;

async function videoOutputs(
  outputs: readonly TapeOutput[],
  settings: z.output<typeof schema>,
  { tools }: Session,
  text: TextOptions,
): Promise<{ videos: OutputSpec[]; presetFiles: string[] }> {
  const [videos, presetFiles] = [[] as OutputSpec[], [] as string[]];
  const implied = settings.preset === undefined;
  for (const output of outputs.filter(({ kind }) => kind === 'video')) {
    const { file } = output;
    const { preset, files } = await atOutput(output, () =>
      presetForOutput(file, settings.preset, process.cwd(), tools.encoders, text),
    );
    if (implied && preset.video.maxFps) preset.video.maxFps = animationFps;
    videos.push({ file, preset: applyOutputOptions(preset, settings), maxSize: settings.maxSize, implied });
    presetFiles.push(...files);
  }
  return { videos, presetFiles };
}

/** The take from `start` on, and then what comes before that. */
function looped(whole: ClipSpec, start: number): ClipSpec[] {
  if (start === 0) return [whole];
  return [{ from: start }, { to: start }].map((range) => ({ ...whole, edits: [{ kind: 'trim', ...range }] }));
}

function checkIsTape(file: string): void {
  const name = displayPath(file);
  if (hasCastName(file))
    throw badInput(`${name} is a recording, with nothing to run. Convert it with "screencast transcode".`);
  if (/\.(ya?ml|json)$/i.test(file)) throw badInput(`${name} is not a tape. For a project, use "screencast build".`);
}

/**
 * Runs a vhs tape in a shell, as the user, and writes its Outputs and screenshots. Their names are relative to the
 * working folder, where the shell starts too. A dry run starts nothing.
 * @example await run('demo.tape', { output: 'demo.gif' });
 * @throws {ScreencastError} What {@link splice} throws, or `script-failed`.
 */
export async function run(script: string, options: ScriptOptions = {}): Promise<ScriptResult> {
  const settings = parseOrThrow(schema, { ...options, script });
  const [file, folder] = [path.resolve(script), process.cwd()];
  checkIsTape(file);
  return withSession(options, async (plain) => {
    // The session keeps the take, so the script runs once however often its clip is opened.
    const session: Session = { ...plain, scripts: options.dryRun ? 'plan' : 'run', opened: new Map() };
    const text = { encoding: settings.encoding, note: session.note };
    const written = await (await import('../project/tape/index.js')).readTape(file, text);
    const outputs = await tapeOutputs(written, settings.output, folder);
    const { videos, presetFiles } = await videoOutputs(outputs, settings, session, text);
    const inputs = [...written.files, ...presetFiles];
    await guardTapeOutputs(outputs, inputs, options);

    const tape = outputs.some(({ kind }) => kind === 'text') ? withTextShots(written) : written;
    const whole: ClipSpec = { source: { kind: 'terminal', tape, folder, strict: settings.strict }, edits: [] };
    const [{ source }] = (await openClips([whole], session)) as [Clip];
    const { rate } = source.facts.video;
    const frames = lengthInFrames(source.facts, rate);
    const first = Math.ceil(tape.loopOffset * frames - 1e-6) % frames;
    const job = { clips: looped(whole, secondsAt(first, rate)), outputs: videos, inputs };
    const { result } = await completeJob(await prepareJob(job, session, { force: true }), session, options);
    const others = outputs.filter(({ kind }) => kind !== 'video');
    const files =
      options.dryRun || !source.terminal
        ? others.map((output) => output.file)
        : await writeStills(others, { tape, take: source.terminal, frames, first, folder, signal: session.signal });
    return { ...result, files };
  });
}
