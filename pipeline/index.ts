// The library. Every name here is a promise to keep, so add one only when a caller needs it.
// Import public types from their own files: a folder's index.ts would bring Node's typings into the published ones.

export { type ErrorCode, type Problem, ScreencastError } from '../media/errors.js';
export { commandLine } from '../media/shell/command-line.js';
export type { Comparison } from '../presets/conformance.js';
export type { AudioSettings, Preset, VideoSettings } from '../presets/preset.js';
export { presetSchema } from '../presets/schema.js';
export { presetText } from '../presets/text.js';
export type { BatchItem, BatchProgress, BatchResult } from './batch/types.js';
export { type BatchOptions, batch } from './commands/batch.js';
export { type BuildOptions, type BuildResult, build, type WatchBuildOptions, watchBuild } from './commands/build.js';
export { type CacheInfo, cacheInfo, clearCache } from './commands/cache.js';
export { type CheckOptions, type CheckResult, check } from './commands/check.js';
export { doctor, type Finding } from './commands/doctor.js';
export { type EditOptions, type EditorServer, edit } from './commands/edit.js';
export { type EmbedOptions, type EmbedResult, embed } from './commands/embed.js';
export { type FrameOptions, type FrameResult, frame } from './commands/frame.js';
export { type ImportOptions, type ImportResult, importPresets } from './commands/import-presets.js';
export { type InitOptions, init } from './commands/init.js';
export { listPresets, loadPreset, type Validation, validatePreset } from './commands/presets.js';
export { type Preview, type PreviewOptions, preview } from './commands/preview.js';
export { probe, type VideoInfo } from './commands/probe.js';
export { type PublishOptions, publish } from './commands/publish.js';
export { type RecordOptions, record, recoverRecording } from './commands/record.js';
export { run, type ScriptOptions, type ScriptResult } from './commands/run.js';
export { type ScanFinding, type ScanOptions, type ScanResult, scan } from './commands/scan.js';
export { type Devices, type FramingOptions, listDevices, saveFraming } from './commands/screen.js';
export {
  type StageOptions,
  splice,
  type TightenOptions,
  type TrimOptions,
  tighten,
  transcode,
  trim,
} from './commands/stages.js';
export { type TranscribeOptions, type TranscribeResult, transcribe } from './commands/transcribe.js';
export { type UploadOptions, type UploadResult, upload } from './commands/upload.js';
export { runWorker, type WorkerOptions } from './commands/worker.js';
export type { PresetSource } from './input/preset.js';
export type {
  OutputOptions,
  OutputResult,
  PlannedStep,
  Progress,
  Result,
  RunOptions,
  Segment,
  SpeechOptions,
  Time,
  TimeRange,
  WriteOptions,
} from './model/api-types.js';
export type { RecordResult, RecordStatus } from './record/types.js';
