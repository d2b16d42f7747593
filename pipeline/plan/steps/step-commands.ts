import { segmentCommand } from '../../../media/containers/hls-command.js';
import type { Command } from '../../../media/ffmpeg/arguments.js';
import {
  audioEncodeCommand,
  audioReadCommand,
  firstCeiling,
  limitedEncodeCommand,
  loudnessCommand,
  samplesInput,
  sourcesAlone,
  uneditedAudioCommand,
} from '../audio/commands.js';
import { copyCommand } from '../commands.js';
import { muxCommand, remuxCommand } from '../packaging/commands.js';
import { singleRunCommand } from '../packaging/single-run.js';
import type { AudioRun } from '../plan.js';
import { chunkCommand, passCommand } from '../video/commands.js';
import type { Step } from './step.js';

/** The music's repeats all run one command, which is listed once. */
function readCommands(runs: readonly AudioRun[]): Command[] {
  const first = runs.find(({ music }) => music);
  return runs.flatMap((run) =>
    run.read && (!run.music || run === first) ? audioReadCommand(run.read, run.parts) : [],
  );
}

/** The ffmpeg commands that a step runs. For one that tries and measures, they are those of its first try. */
export function stepCommands(step: Step): Command[] {
  if (step.cached) return [];
  switch (step.kind) {
    case 'encode-video':
      return [chunkCommand(step.read, step.chunks, step.threads)];
    case 'encode-passes':
      return step.whole.passes.map((pass) => passCommand(step.whole, pass, step.threads));
    case 'copy':
      return [copyCommand(step.outputs[0], step.read, step.options)];
    case 'encode-audio':
      return [uneditedAudioCommand(step.read, step.audio)];
    case 'edit-audio':
      return [...readCommands(step.audio.runs), audioEncodeCommand(step.audio)];
    case 'normalize-audio': {
      const { audio } = step;
      const measures = [...sourcesAlone(audio).values()].flatMap((runs) => [
        ...readCommands(runs),
        loudnessCommand(samplesInput(audio), false),
      ]);
      const encode = [...readCommands(audio.runs), limitedEncodeCommand(audio, firstCeiling)];
      return [...measures, ...encode, loudnessCommand({ url: audio.key, options: [] }, true)];
    }
    case 'encode-file':
      return step.fromCache ? [] : [singleRunCommand(step.plan, step.outputs[0], step.threads)];
    case 'keep-smaller':
      return [remuxCommand(step.plan, step.plan.file, step.audioFrom)];
    case 'mux':
      return [muxCommand(step.plan, step.outputs[0])];
    case 'segment':
      return step.inputs.map((mp4) => segmentCommand(mp4, step.segmentSeconds));
    // These start no ffmpeg themselves, or plan further steps that do.
    case 'draw-images':
    case 'finish-animation':
    case 'keep':
    case 'fit-size':
    case 'derive':
      return [];
  }
}
