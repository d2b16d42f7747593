import path from 'node:path';
import * as z from 'zod';
import { fileName } from '../../fields/index.js';
import { statIfThere } from '../../media/files/index.js';
import { containers, type Preset } from '../../presets/index.js';
import { examineAhead } from '../analysis/index.js';
import { readEdits, trackNumbers } from '../edits/index.js';
import { performJob } from '../execute/index.js';
import {
  applyOutputOptions,
  byteSize,
  encodingName,
  outputOptionFields,
  presetField,
  presetForOutput,
  resolvePreset,
  resolveSpeech,
  speechFields,
  writeOptionFields,
} from '../input/index.js';
import type { Result, WriteOptions } from '../model/api-types.js';
import { type ClipSpec, fileClip } from '../model/index.js';
import { languageInName } from '../project/captions/sidecars.js';
import { editFiles } from '../project/clips.js';
import { noteStalePage } from '../publish/stale.js';
import { withSession } from '../runtime/index.js';

export const stageFields = {
  output: fileName.optional(),
  preset: presetField.optional(),
  maxSize: byteSize.optional(),
  audioTracks: trackNumbers.optional(),
  encoding: encodingName.optional(),
  burnCaptions: z.boolean().optional(),
  ...speechFields,
  ...outputOptionFields,
  ...writeOptionFields,
};

/** The validated options of a command that makes one video. */
type Settings = z.output<z.ZodObject<typeof stageFields>> & { [edit: string]: unknown };

/** A name beside the source that no file has, such as take-trimmed.mp4, with the extension of the preset. */
async function freshName(source: string, label: string, { container, video }: Preset): Promise<string> {
  const { dir, name, ext } = path.parse(source);
  const extension =
    video.codec === 'copy' && /^\.(mov|mkv|webm)$/i.test(ext) ? ext : containers[container].extensions[0];
  for (let number = 1; ; number += 1) {
    const file = path.join(dir, `${name}-${label}${number > 1 ? `-${number}` : ''}${extension}`);
    if (!(await statIfThere(file))) return file;
  }
}

/** Runs a command as a small project with one output. `label` goes into the output's name, if none is given. */
export function runStage(
  label: string,
  recordings: string[],
  settings: Settings,
  options: WriteOptions,
): Promise<Result> {
  const ahead = examineAhead(path.resolve(recordings[0] ?? ''), options.signal);
  const running = withSession(options, async (session) => {
    await ahead;
    const { output, preset: named, maxSize, loudness, burnCaptions } = settings;
    const [text, { encoders }] = [{ encoding: settings.encoding, note: session.note }, session.tools];
    const [sources, inputs] = [recordings.map((name) => path.resolve(name)), [] as string[]];
    const locate = async (name: string): Promise<string> => {
      inputs.push(path.resolve(name));
      return path.resolve(name);
    };
    const speech = await resolveSpeech(settings, process.cwd());
    const languageOf = (name: string): string | undefined => speech.language ?? languageInName(name);
    const clips: ClipSpec[] = [];
    for (const source of sources) {
      const edits = await readEdits(
        settings,
        editFiles({ ...settings, file: source }, { ...text, languageOf }, locate),
      );
      // A transition lies between recordings, so the first of several has none.
      const own = sources.length > 1 && clips.length === 0 ? edits.filter(({ kind }) => kind !== 'transition') : edits;
      clips.push({ ...fileClip(source, own), fromOptions: true });
    }
    const file =
      output === undefined
        ? await freshName(
            sources[0] ?? '',
            label,
            (await resolvePreset(named ?? 'web-mp4', process.cwd(), encoders, text)).preset,
          )
        : path.resolve(output);
    const { preset, files } = await presetForOutput(file, named, process.cwd(), encoders, text);
    const outputs = [
      { file, preset: applyOutputOptions(preset, settings), maxSize, burnCaptions, implied: named === undefined },
    ];
    inputs.push(...files);
    const result = await performJob({ clips, outputs, audio: { loudness }, speech, inputs }, session, options);
    if (result.outputs[0]?.status === 'written') await noteStalePage(file, session.note);
    return result;
  });
  return running.finally(() => ahead);
}
