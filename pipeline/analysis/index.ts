// Opens sources and measures them. The scan is loaded apart, when it is needed.

export { analyseClips } from './analyse.js';
export { runSamples } from './audio/decode.js';
export { SampleReader } from './audio/sample-reader.js';
export { decodeAndCompare } from './deep-check.js';
export { grabFrames, grabJpegs, reducedSize } from './frames.js';
export { noteDamage, runRead } from './run-read.js';
export { visibleCommands } from './scan/commands.js';
export { openClips } from './sources/open-clips.js';
export { openFinished } from './sources/open-finished.js';
export { openHeard } from './sources/open-heard.js';
export { openMusic } from './sources/open-music.js';
export { addIdrTimes, examineAhead, examineSource } from './sources/open-source.js';
export { withSentences } from './sources/open-voice.js';
export { ownCaptions } from './sources/own-captions.js';
export { captionClips, uneditedCues, unheardNotes } from './speech/caption-clips.js';
export { measureLevels } from './tighten/measure.js';
