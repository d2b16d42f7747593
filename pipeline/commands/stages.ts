import path from 'node:path';
import * as z from 'zod';
import { limits } from '../../media/limits.js';
import { performJob } from '../execute/run-job.js';
import { tighteningShape } from '../input/edits.js';
import {
  audioTracks,
  byteSize,
  encodingName,
  fileName,
  list,
  presetField,
  ranges,
  type Time,
  type TimeRange,
  time,
} from '../input/fields.js';
import { parseOrThrow, writeOptionFields } from '../input/options.js';
import { applyOutputOptions, outputOptionFields } from '../input/output-options.js';
import { type PresetSource, presetForOutput } from '../input/preset.js';
import type { OutputOptions, Result, TextFileOptions, WriteOptions } from '../model/api-types.js';
import type { ClipSpec } from '../model/job.js';
import { readCutList } from '../project/cut-lists/cut-list.js';
import { noteStalePage } from '../publish/stale.js';
import { withSession } from '../runtime/session.js';

/** Options of every function that makes one video. */
export interface StageOptions extends WriteOptions, OutputOptions, TextFileOptions {
  /** The file to write. */
  output: string;
  /** By default the usual preset for the output's extension, or else `web-mp4`. */
  preset?: PresetSource;
  /** The sound tracks to use, counted from 1. By default all are mixed. */
  audioTracks?: number[];
  /** Bytes, or text such as `10MB`. The file is never larger; frame rate is given up before sharpness. */
  maxSize?: number | string;
}

/** Options of {@link trim}. All times are in the source's own time. */
export interface TrimOptions extends StageOptions {
  from?: Time;
  to?: Time;
  /** Ranges to remove. They may overlap, and come in any order. */
  cut?: TimeRange[];
  /** A LosslessCut `.llc`, a CSV or TSV of ranges to keep, or an MPlayer `.edl`. */
  cutList?: string;
}

/** Options of {@link tighten}. */
export interface TightenOptions extends StageOptions {
  /** What is left of a silent, still stretch; 0.75 s by default. */
  pause?: Time;
  /** What is left after a big change, to read it; 2 s by default. */
  readingPause?: Time;
  /** Play the rest this many times as fast, instead of cutting it. */
  speed?: number;
  /** The level in dBFS under which sound is silence. By default it follows from the recording's own noise. */
  threshold?: number;
}

const stageFields = {
  output: fileName,
  preset: presetField.optional(),
  maxSize: byteSize.optional(),
  audioTracks: audioTracks.optional(),
  encoding: encodingName.optional(),
  ...outputOptionFields,
  ...writeOptionFields,
};
const transcodeSchema = z.strictObject({ input: fileName, ...stageFields });
const trimSchema = transcodeSchema.extend({
  from: time.optional(),
  to: time.optional(),
  cut: ranges.optional(),
  cutList: fileName.optional(),
});
const tightenSchema = transcodeSchema.extend(tighteningShape);
const spliceSchema = z.strictObject({
  inputs: list(fileName, limits.clips).refine((inputs) => inputs.length > 1, 'must name at least two recordings.'),
  ...stageFields,
});

/** Each stage is a small project with one output. */
function runStage(clips: ClipSpec[], options: StageOptions, cutListName?: string): Promise<Result> {
  return withSession(options, async (session) => {
    const file = path.resolve(options.output);
    const text = { encoding: options.encoding, note: session.note };
    const { preset: chosen, files } = await presetForOutput(
      file,
      options.preset,
      process.cwd(),
      session.tools.encoders,
      text,
    );
    const { loudness, maxSize, ...adjustments } = z.object(stageFields).parse(options);
    const preset = applyOutputOptions(chosen, { ...adjustments, loudness });
    const inputs = cutListName === undefined ? [] : [path.resolve(cutListName)];
    const cutList = inputs[0] === undefined ? undefined : await readCutList(inputs[0], text);
    const resolved = clips.map((clip) => ({ ...clip, cutList, file: path.resolve(clip.file) }));
    const result = await performJob(
      {
        clips: resolved,
        outputs: [{ file, preset, maxSize }],
        audio: { loudness },
        inputs: [...files, ...inputs],
      },
      session,
      options,
    );
    if (result.outputs[0]?.status === 'written') await noteStalePage(file, session.note);
    return result;
  });
}

/** Converts a recording. */
export async function transcode(input: string, options: StageOptions): Promise<Result> {
  const parsed = parseOrThrow(transcodeSchema, { ...options, input });
  return runStage([{ file: input, audioTracks: parsed.audioTracks }], options);
}

/** Keeps a part of a recording, less any cuts, exact to the frame. */
export async function trim(input: string, options: TrimOptions): Promise<Result> {
  const { from, to, cut, audioTracks: tracks, cutList: name } = parseOrThrow(trimSchema, { ...options, input });
  return runStage([{ file: input, from, to, cut, audioTracks: tracks }], options, name);
}

/** Shortens the stretches of a recording that are both silent and still. */
export async function tighten(input: string, options: TightenOptions): Promise<Result> {
  const {
    pause,
    readingPause,
    speed,
    threshold,
    audioTracks: tracks,
  } = parseOrThrow(tightenSchema, { ...options, input });
  return runStage([{ file: input, tighten: { pause, readingPause, speed, threshold }, audioTracks: tracks }], options);
}

/** Joins recordings, which may differ in size, rate, codec and sound. */
export async function splice(inputs: string[], options: StageOptions): Promise<Result> {
  const parsed = parseOrThrow(spliceSchema, { ...options, inputs });
  return runStage(
    parsed.inputs.map((file) => ({ file, audioTracks: parsed.audioTracks })),
    options,
  );
}
