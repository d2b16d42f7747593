// Finding ffmpeg, and running it.

export { type Command, type Endpoint, toArguments } from './arguments.js';
export { showsDamage } from './damage.js';
export { installAdvice } from './install-advice.js';
export { losslessEncoder } from './lossless.js';
export { type Running, ToolError } from './process.js';
export { type FfmpegOptions, runFfmpeg, startFfmpeg } from './run.js';
export { findToolchain, listing, locatePrograms, type Programs, type Toolchain, versionIn } from './toolchain.js';
