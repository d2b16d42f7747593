// The schemas of options, and the loading of presets and pointer tracks.

export { byteSize, encodingName, jobCount, loudness, portNumber, presetField } from './fields.js';
export { LineFaults } from './lines.js';
export { callback, describePlace, located, parseOrThrow, runOptionFields, writeOptionFields } from './options.js';
export { adjustmentFields, adjustmentProblems, applyOutputOptions, outputOptionFields } from './output-options.js';
export { eventLine, readTrack, sampleLine, trackBeside, trackText } from './pointer-track.js';
export { examinePreset, type PresetSource, presetForOutput, resolvePreset } from './preset.js';
export { autoOnly, idleSpeechFaults, isAuto, resolveSpeech, speechFields } from './speech.js';
