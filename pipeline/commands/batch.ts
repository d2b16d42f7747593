import path from 'node:path';
import * as z from 'zod';
import { fileName, list, text } from '../../fields/index.js';
import { badInput } from '../../media/errors.js';
import { limits } from '../../media/limits.js';
import { ResultCollector } from '../batch/collector.js';
import { batchPresets } from '../batch/presets.js';
import { queueUrl } from '../batch/queue/address.js';
import { reportName } from '../batch/report.js';
import { runBatch } from '../batch/run.js';
import type { BatchItem, BatchProgress, BatchResult } from '../batch/types.js';
import { reporting, trackNumbers } from '../edits/index.js';
import {
  applyOutputOptions,
  autoOnly,
  byteSize,
  callback,
  encodingName,
  idleSpeechFaults,
  jobCount,
  outputOptionFields,
  parseOrThrow,
  presetField,
  resolveSpeech,
  speechFields,
  writeOptionFields,
} from '../input/index.js';
import type { PresetSource } from '../input/preset.js';
import type { OutputOptions, SpeechOptions, TextFileOptions, WriteOptions } from '../model/api-types.js';
import { webAddress } from '../publish/urls.js';

/** Options of {@link batch}. */
export interface BatchOptions extends Omit<WriteOptions, 'onProgress'>, OutputOptions, TextFileOptions, SpeechOptions {
  /** The folder to write. It mirrors the inputs' folders. */
  output: string;
  /** One or several; `web-mp4` by default. */
  preset?: PresetSource | PresetSource[];
  /** Bytes, or text such as `10MB`, for each output. */
  maxSize?: number | string;
  /** The sound tracks to use of each file, counted from 1. By default all are mixed. */
  audioTracks?: number[];
  /** Caption each recording from its speech, unless it has captions in or beside it. */
  captions?: 'auto';
  /** How many files and chunks to work on at once. By default, one for each core. */
  jobs?: number;
  /** A Redis URL. The work is then done by workers. */
  queue?: string;
  /** A `.json` or `.csv` file to write the result to. */
  report?: string;
  /** Also write a page for each video, and an index. */
  publish?: boolean;
  /** The index's title. By default it is the name of the inputs' folder. */
  title?: string;
  /** Where the output folder will be on the web. */
  baseUrl?: string;
  /** Go on converting what lands among the inputs, and resolve when the signal aborts. */
  watch?: boolean;
  onProgress?: (progress: BatchProgress) => void;
  /** Gets each item as soon as it is settled. */
  onItem?: (item: BatchItem) => void;
}

const schema = z
  .strictObject({
    inputs: list(fileName, limits.batchInputs).refine(
      (inputs) => inputs.length > 0,
      'is empty. Name a file, a folder or a pattern.',
    ),
    output: fileName,
    preset: list(presetField, limits.outputs).optional(),
    maxSize: byteSize.optional(),
    audioTracks: trackNumbers.optional(),
    encoding: encodingName.optional(),
    jobs: jobCount.optional(),
    queue: queueUrl.optional(),
    report: reportName.optional(),
    publish: z.boolean().optional(),
    title: text.optional(),
    baseUrl: webAddress.optional(),
    watch: z.boolean().optional(),
    onItem: callback.optional(),
    captions: autoOnly,
    ...speechFields,
    ...outputOptionFields,
    ...writeOptionFields,
  })
  .superRefine(reporting(idleSpeechFaults));

/**
 * Converts every video among files, folders and patterns. A second run does only what is new, changed or failed.
 * @example await batch(['recordings'], { output: 'converted', preset: 'web-mp4' });
 * @throws {ScreencastError} What {@link probe} throws, `invalid-preset`, `output-refused` or `queue-failed`. One file's
 * failure is a result.
 */
export async function batch(inputs: string[], options: BatchOptions): Promise<BatchResult> {
  const parsed = parseOrThrow(schema, { ...options, inputs });
  const { signal, onProgress, onItem, onNote } = options;
  if (parsed.watch && parsed.dryRun) throw badInput('A dry run cannot watch. Leave one of them out.');
  const output = path.resolve(parsed.output);
  const collector = new ResultCollector({ onItem, onNote });
  const chosen = await batchPresets(parsed.preset ?? [], parsed.publish, {
    encoding: parsed.encoding,
    note: collector.note,
  });
  const presets = chosen.map((preset) => applyOutputOptions(preset, parsed));
  const report = parsed.report && path.resolve(parsed.report);
  const speech = parsed.captions && (await resolveSpeech(parsed, process.cwd()));
  return runBatch(
    { ...parsed, speech, output, report, presets, signal, onProgress, onNote: collector.note, onItems: collector.add },
    collector,
  );
}
