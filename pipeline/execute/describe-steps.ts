import { toArguments } from '../../media/ffmpeg/index.js';
import { displayPath } from '../../media/files/index.js';
import { perSecond } from '../../media/probe/index.js';
import type { PlannedStep } from '../model/api-types.js';
import { formatTime, type Job } from '../model/index.js';
import { fittedTarget, megabytes, outputSteps, type Step, type StepContext, stepCommands } from '../plan/index.js';

// Steps as a dry run shows them.

function summarize(step: Step): string {
  const length = formatTime(step.seconds);
  switch (step.kind) {
    case 'encode-video':
      return `${length} of ${step.read.name}${step.chunks.length > 1 ? `, decoded once for ${step.chunks.length} ${step.chunks.some(({ read }) => read.graph !== step.read.graph) ? 'chunks' : 'outputs'}` : ''}`;
    case 'draw-images':
      return `${step.images.length} to lay over the video`;
    case 'encode-passes':
      return `${length} of video, in ${step.whole.passes.length === 1 ? 'one run' : `${step.whole.passes.length} runs`}`;
    case 'copy':
      return `${length} of ${step.stream} from ${step.read.name}`;
    case 'encode-audio':
      return `${length} of ${step.read.name}`;
    case 'edit-audio':
      return `${length} of audio, cut sample by sample`;
    case 'normalize-audio':
      return `encodes and measures, up to 6 times, until the audio is at ${step.loudness} LUFS`;
    case 'fit-size':
      return `encodes and measures trials, by bisection, to find the best one under ${megabytes(step.maxBytes)}`;
    case 'derive':
      return `planned again from ${displayPath(step.parent)} once it exists, so its commands may differ`;
    case 'keep-smaller':
      return `measures ${step.sample ? 'a sample, then the whole encode' : 'the encode'}, and runs this only if the source's own ${megabytes(step.plan.remux?.bytes ?? 0)} is less`;
    case 'keep':
      return `${displayPath(step.plan.file)} is up to date`;
    default:
      return displayPath(step.plan.file);
  }
}

const argumentLists = (steps: readonly Step[]): string[][] =>
  steps.flatMap(stepCommands).map((command) => toArguments(command));

function describeTrials(step: Step<'fit-size'>, job: Job, context: StepContext): NonNullable<PlannedStep['trials']> {
  const trials = new Map<string, NonNullable<PlannedStep['trials']>[number]>();
  for (const preset of step.ladder) {
    const { plan } = fittedTarget(job, step.target, step.maxBytes, preset, context.machine);
    const { quality, bitrate } = preset.video;
    const aim = bitrate ? `${Math.round(bitrate / 1000)} kbit/s` : quality !== undefined && `quality ${quality}`;
    const audio = preset.audio !== 'none' && preset.audio.bitrate && `audio at ${preset.audio.bitrate / 1000} kbit/s`;
    trials.set(plan.key, {
      description: [`${Number(perSecond(plan.timeline.rate).toFixed(2))} fps`, aim, audio].filter(Boolean).join(', '),
      commands: argumentLists(outputSteps([plan], { ...context, keepParts: true })),
    });
  }
  return [...trials.values()];
}

/** Describes the steps by output. A step that several outputs need is listed under the first of them. */
export function describeSteps(job: Job, steps: readonly Step[], context: StepContext): Map<string, PlannedStep[]> {
  const makers = new Map(steps.flatMap((step) => step.outputs.map((name) => [name, step] as const)));
  const makersOf = (step: Step): Step[] => {
    const inputs = [...step.inputs, ...(step.kind === 'keep-smaller' ? [step.encoded] : [])];
    return [...new Set(inputs.flatMap((name) => makers.get(name) ?? []))];
  };
  const describe = (step: Step): PlannedStep => {
    const trials = step.kind === 'fit-size' ? describeTrials(step, job, context) : undefined;
    const forecast = step.kind === 'derive' ? step.forecast.map(({ plan }) => plan) : undefined;
    return {
      kind: step.kind,
      key: step.outputs[0],
      inputs: makersOf(step).map(({ outputs }) => outputs[0]),
      description: summarize(step),
      cached: step.cached === true || (step.kind === 'encode-file' && step.fromCache),
      commands: trials?.[0]?.commands ?? argumentLists(forecast ? outputSteps(forecast, context) : [step]),
      ...(trials && { trials }),
    };
  };
  const listed = new Set<Step>();
  const unlisted = (step: Step | undefined): Step[] => {
    if (!step || listed.has(step)) return [];
    listed.add(step);
    const before = makersOf(step).filter((maker) => !job.outputs.some(({ file }) => maker.outputs.includes(file)));
    return [...before.flatMap(unlisted), step];
  };
  return new Map(job.outputs.map(({ file }) => [file, unlisted(makers.get(file)).map(describe)]));
}
