import path from 'node:path';
import { z } from 'zod';
import { ToolError } from '../../media/ffmpeg/process.js';
import { runFfmpeg } from '../../media/ffmpeg/run.js';
import { safeInputOptions } from '../../media/probe/scan.js';
import { type Comparison, compareWithPreset } from '../../presets/conformance.js';
import { openFinished } from '../analysis/sources/open-finished.js';
import { fileName, presetField } from '../input/fields.js';
import { parseOrThrow, runOptionFields } from '../input/options.js';
import { type PresetSource, resolvePreset } from '../input/preset.js';
import type { RunOptions } from '../model/api-types.js';
import type { Source } from '../model/job.js';
import { type Session, withSession } from '../runtime/session.js';

/** Options of {@link check}. */
export interface CheckOptions extends RunOptions {
  /** Without one, only the soundness of the file is checked. */
  preset?: PresetSource;
  /** Also decode every frame and sample. */
  deep?: boolean;
}

/** What {@link check} found. */
export interface CheckResult {
  file: string;
  preset?: string;
  conforms: boolean;
  checks: Comparison[];
}

async function decodeAll({ file, facts }: Source, { tools, workspace, signal, meter }: Session): Promise<Comparison> {
  const maps = [facts.video, ...facts.audio].flatMap(({ index }) => ['-map', `0:${index}`]);
  const task = meter.task(1);
  // Numbering the frames afresh keeps the null output from complaining of timestamps that a player takes.
  const renumbered = [
    '-vf',
    'settb=1,setpts=N',
    '-af',
    'asetpts=N/SR/TB',
    '-enc_time_base:v',
    '1',
    ...tools.dialect.keepTimestamps,
  ];
  const command = {
    inputs: [{ url: `file:${file}`, options: [...safeInputOptions, '-reinit_filter:v', '0'] }],
    outputs: [{ url: '-', options: [...maps, ...renumbered, '-max_muxing_queue_size', '1000000', '-f', 'null'] }],
  };
  const onTime = (frames: number): void => task.update(frames / facts.video.times.length);
  const { log } = await runFfmpeg(tools, command, { cwd: workspace, signal, onTime }).catch((error: unknown) => {
    if (error instanceof ToolError && error.refused) return { log: error.log || 'ffmpeg gave up' };
    throw error;
  });
  const [fault] = log.replace(/^\[.*?\] /gm, '').split('\n');
  return { property: 'decoding', wanted: 'no errors', found: fault || 'no errors', ok: !fault };
}

const schema = z.strictObject({
  video: fileName,
  preset: presetField.optional(),
  deep: z.boolean().optional(),
  ...runOptionFields,
});

/** Holds a finished file against a preset. A file that does not conform is a result, not an error. */
export async function check(video: string, options: CheckOptions = {}): Promise<CheckResult> {
  const { deep } = parseOrThrow(schema, { ...options, video });
  const preset = options.preset === undefined ? undefined : (await resolvePreset(options.preset, process.cwd())).preset;
  return withSession(options, async (session) => {
    const file = path.resolve(video);
    const source = await openFinished(file, session);
    const { cutShort } = source.facts;
    const checks = [
      { property: 'file', wanted: 'whole', found: cutShort ? 'cut short' : 'whole', ok: !cutShort },
      ...(preset ? compareWithPreset(preset, source.facts) : []),
      // ffmpeg cannot decode an animated WebP.
      ...(deep && source.facts.container !== 'webp' ? [await decodeAll(source, session)] : []),
    ];
    return { file, preset: preset?.name, conforms: checks.every(({ ok }) => ok), checks };
  });
}
