// Jobs, clips, the timeline and geometry. Pure.

export * from './browser-take.js';
export { type Camera, cameraViews, mouseModes, type PointerSample } from './camera/camera.js';
export { regionFault } from './camera/region.js';
export { readCueText, type WrittenCue } from './cue-text.js';
export type { CutList, ListedRange } from './cut-list.js';
export type { Edit, EditName, Edits } from './edit.js';
export {
  boxAdvice,
  clamp,
  clipped,
  contains,
  eased,
  evenDown,
  formatBox,
  grown,
  overlap,
  readBox,
  sameBox,
  union,
} from './geometry/box.js';
export * from './job.js';
export { clipSeconds, clipTime, keptRanges, type TimeChange } from './kept-ranges.js';
export { decoderThreads, type Machine } from './machine.js';
export { type AudioContent, chosenFold, type Fold, type Mix } from './mix.js';
export * from './overlay.js';
export { browserType, playbackLimit, streamType, videoLimit } from './playable.js';
export * from './pointer-track.js';
export * from './tape.js';
export * from './terminal-take.js';
export { byLanguage, type Chapter, type ChapterStart, type Cue, fromTheStart, withoutOverlaps } from './text-tracks.js';
export { audioSpans, narrationToSource } from './timeline/audio-clock.js';
export { changesOf, flipsAt, frameNumber, inRanges, piecewise, placeFilter } from './timeline/expressions.js';
export { onOutput, piecesIn, within } from './timeline/follow.js';
export { heardWords, transcriptLines } from './timeline/heard-words.js';
export type { Hold } from './timeline/holds.js';
export * from './timeline/placement.js';
export {
  dealIntoLanes,
  edgeFrames,
  findLastSorted,
  intersectRanges,
  mergeRanges,
  totalLength,
  touching,
  without,
} from './timeline/ranges.js';
export { framesShowing, gridFrame, lengthInFrames, tickTolerance } from './timeline/sampling.js';
export { chaptersFromZero, cuesFromZero, type Note, shiftFor } from './timeline/start-hour.js';
export * from './timeline/time.js';
export { parseTimecode, type Timecode, timecodeSeconds } from './timeline/timecode.js';
export * from './timeline/timeline.js';
export type { Utterance } from './timeline/waits.js';
export * from './tour.js';
export * from './transcript.js';
export { engineVersion, factsVersion } from './version.js';
export * from './voice.js';
export { endsSentence, isUnspaced, spacesBefore } from './word-breaks.js';
export { cuesFromWords, type Word } from './word-cues.js';
