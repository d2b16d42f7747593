import type { Command, Endpoint } from '../../../media/ffmpeg/arguments.js';
import { noMetadata, readInput } from '../commands.js';
import type { AudioPart, AudioPlan, AudioRun, Read } from '../plan.js';
import { limiterFilters } from './filters.js';

/** Decodes a run to raw samples, as far as its last part. A sample for each part allows for rounding. */
export function audioReadCommand(read: Read, parts: readonly AudioPart[]): Command {
  const last = parts.at(-1) ?? { from: 0, samples: 0 };
  const samples = last.from + last.samples + parts.length;
  return {
    inputs: [readInput(read)],
    graph: `${read.graph},atrim=end_sample=${samples}[out]`,
    outputs: [{ url: 'pipe:1', options: ['-map', '[out]', '-f', 'f32le'] }],
  };
}

export function samplesInput({ sampleRate, channels }: AudioPlan): Endpoint {
  return { url: 'pipe:0', options: ['-f', 'f32le', '-ar', `${sampleRate}`, '-ac', `${channels}`] };
}

/** Encodes the edited samples, which come on standard input. */
export function audioEncodeCommand(plan: AudioPlan): Command {
  const { key, filters, encode } = plan;
  return {
    inputs: [samplesInput(plan)],
    graph: `[0:a]${['anull', ...filters].join(',')}[out]`,
    outputs: [{ url: key, options: ['-map', '[out]', ...encode] }],
  };
}

/** The one range of one source that the audio consists of, if nothing is joined, muted, faded or levelled. */
export function soleRange({ runs, loudness }: AudioPlan): { run: AudioRun; part: AudioPart } | undefined {
  const [run] = runs;
  const [part] = run?.parts ?? [];
  const plain = runs.length === 1 && run?.parts.length === 1 && run.ramps.length === 0 && loudness === undefined;
  return plain && part ? { run, part } : undefined;
}

/** The read that gives the finished audio straight from its source, where no sample needs editing. */
export function uneditedAudio(plan: AudioPlan): Read | undefined {
  const { run: { read } = {}, part } = soleRange(plan) ?? {};
  if (!read || !part || part.fadeIn || part.fadeOut) return undefined;
  const filters = [read.graph, `atrim=end_sample=${part.samples}`, 'asetpts=N/SR/TB', ...plan.filters];
  return { ...read, graph: filters.join(',') };
}

export function uneditedAudioCommand(read: Read, { key, encode }: AudioPlan): Command {
  return {
    inputs: [readInput(read)],
    graph: `${read.graph}[out]`,
    outputs: [{ url: key, options: ['-map', '[out]', ...noMetadata, ...encode] }],
  };
}

/** What names a run's source, whose loudness is measured apart from the others'. */
export const sourceOf = ({ read, music, spoken }: AudioRun): string | undefined =>
  music ? 'music' : spoken ? 'voice' : read?.identity;

/** The runs to measure for each source. Music is measured once through, and not as it is lowered. */
export function sourcesAlone({ runs }: AudioPlan): Map<string, AudioRun[]> {
  const sources = new Map<string, AudioRun[]>();
  for (const run of runs) {
    const source = sourceOf(run);
    if (source === undefined || (run.music && sources.has(source))) continue;
    const alone = run.music ? { ...run, ramps: [] } : run;
    sources.get(source)?.push(alone) ?? sources.set(source, [alone]);
  }
  return sources;
}

/** Measures loudness by EBU R128, and logs it. */
export function loudnessCommand(input: Endpoint, truePeak: boolean): Command {
  return {
    inputs: [input],
    graph: `[0:a]ebur128=framelog=info${truePeak ? ':peak=true' : ''}[out]`,
    outputs: [{ url: '-', options: ['-map', '[out]', '-f', 'null'] }],
  };
}

/** The ceiling in dB that the limiter is tried with first. */
export const firstCeiling = -2;

export function limitedEncodeCommand(plan: AudioPlan, ceiling: number): Command {
  return audioEncodeCommand({ ...plan, filters: [...limiterFilters(ceiling, plan.sampleRate), ...plan.filters] });
}
