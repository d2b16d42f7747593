// From a job and its facts to steps and ffmpeg commands. Pure.

export * from './audio/commands.js';
export { followsContent } from './audio/content.js';
export { audioGraph } from './audio/filters.js';
export { copyCommand, readInput, sourceRead } from './commands.js';
export { planOutput } from './output.js';
export { muxCommand, remuxCommand } from './packaging/commands.js';
export { singleRunCommand } from './packaging/single-run.js';
export { fittedTarget, ladderFor, megabytes, sizeCapKey } from './packaging/size-cap.js';
export * from './plan.js';
export { seekAudio, seekVideo } from './seek.js';
export { outputSteps, planSteps, type StepContext } from './steps/plan-steps.js';
export type { Step, StepKind, Target } from './steps/step.js';
export { stepCommands } from './steps/step-commands.js';
export { derivedOutputs, forecastTargets, outputClip, planTarget } from './targets.js';
export { chooseFormat } from './video/choose-format.js';
export { chunkCommand, passCommand, videoInput, withKey } from './video/commands.js';
export { likeSources, obstacleToCopying } from './video/copy-safety.js';
export { videoEncoders } from './video/encoders/by-codec.js';
export type { Format } from './video/format.js';
export { pictureBox } from './video/format.js';
export { planFrames, videoRead } from './video/frames.js';
export { normalizeFrames } from './video/framing-filters.js';
export { chunkBoundaries, groupStretches } from './video/stretches.js';
export { deinterlaceFilters, timingFilters } from './video/timing-filters.js';
