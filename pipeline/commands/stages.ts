import * as z from 'zod';
import { fileName, list, optional } from '../../fields/index.js';
import { limits } from '../../media/limits.js';
import { editFields, keyFaults, reporting, tighteningShape, time } from '../edits/index.js';
import { autoOnly, idleSpeechFaults, parseOrThrow } from '../input/index.js';
import type { PresetSource } from '../input/preset.js';
import type { OutputOptions, Result, SpeechOptions, TextFileOptions, Time, WriteOptions } from '../model/api-types.js';
import type { ClipOptions } from '../model/clip-options.js';
import { runStage, stageFields } from './run-stage.js';

/** Options of every function that makes one video. */
export interface StageOptions extends WriteOptions, OutputOptions, TextFileOptions, SpeechOptions {
  /** The file to write. By default it is a new name beside the source. */
  output?: string;
  /** By default the usual preset for the output's extension, or else `web-mp4`. */
  preset?: PresetSource;
  /** The sound tracks to use, counted from 1. By default all are mixed. */
  audioTracks?: number[];
  /** Bytes, or text such as `10MB`. The file is never larger; frame rate is given up before sharpness. */
  maxSize?: number | string;
  /** Draw the captions on the picture, instead of storing them as a track. */
  burnCaptions?: boolean;
}

/** Options of {@link trim} and {@link transcode}. */
export interface TrimOptions extends StageOptions, ClipOptions {}

/** Options of {@link tighten}. */
export interface TightenOptions extends StageOptions, Pick<ClipOptions, 'captions'> {
  /** What is left of a silent, still stretch; 0.75 s by default. */
  pause?: Time;
  /** What is left after a big change, to read it; 2 s by default. */
  readingPause?: Time;
  /** Play the rest this many times as fast, instead of cutting it. */
  speed?: number;
  /** The level in dBFS under which sound is silence. By default it follows from the recording's own noise. */
  threshold?: number;
}

const editSchema = z
  .strictObject({ input: fileName, ...editFields(fileName), ...stageFields })
  .superRefine(reporting((written) => [...keyFaults(written, false), ...idleSpeechFaults(written)]));
const tightenSchema = z
  .strictObject({ input: fileName, ...tighteningShape, captions: optional(fileName), ...stageFields })
  .superRefine(reporting(idleSpeechFaults));
const spliceSchema = z
  .strictObject({
    inputs: list(fileName, limits.clips).refine((inputs) => inputs.length > 1, 'must name at least two recordings.'),
    transition: optional(time),
    captions: autoOnly,
    ...stageFields,
  })
  .superRefine(reporting(idleSpeechFaults));

/**
 * Converts a recording, with any edits.
 * @example await transcode('take.mov', { output: 'take.webm' });
 * @throws {ScreencastError} What {@link splice} throws, or `scan-failed`.
 */
export async function transcode(input: string, options: TrimOptions = {}): Promise<Result> {
  return runStage('converted', [input], parseOrThrow(editSchema, { ...options, input }), options);
}

/**
 * Keeps a part of a recording, less any cuts, exact to the frame.
 * @example await trim('take.mov', { from: '0:05', to: '1:30', output: 'short.mp4' });
 * @throws {ScreencastError} What {@link splice} throws, or `scan-failed`.
 */
export async function trim(input: string, options: TrimOptions = {}): Promise<Result> {
  return runStage('trimmed', [input], parseOrThrow(editSchema, { ...options, input }), options);
}

/**
 * Shortens the stretches of a recording that are both silent and still.
 * @example await tighten('take.mov', { output: 'tight.mp4' });
 * @throws {ScreencastError} What {@link splice} throws.
 */
export async function tighten(input: string, options: TightenOptions = {}): Promise<Result> {
  const { pause, readingPause, speed, threshold, ...settings } = parseOrThrow(tightenSchema, { ...options, input });
  return runStage('tightened', [input], { ...settings, tighten: { pause, readingPause, speed, threshold } }, options);
}

/**
 * Joins recordings, which may differ in size, rate, codec and sound.
 * @example await splice(['intro.mov', 'take.mov'], { output: 'tour.mp4' });
 * @throws {ScreencastError} What {@link probe} throws, `invalid-preset`, `output-refused`, `too-large` or
 * `verification-failed`.
 */
export async function splice(
  inputs: string[],
  options: StageOptions & Pick<ClipOptions, 'transition'> & { captions?: 'auto' } = {},
): Promise<Result> {
  const parsed = parseOrThrow(spliceSchema, { ...options, inputs });
  return runStage('joined', parsed.inputs, parsed, options);
}
