// The kinds of edit, and what a clip's edits add up to. Pure.

export { type Anchored, type AnchoredEdit, anchoredEdits, ordinal } from './anchor.js';
export { trackNumbers } from './audio-tracks.js';
export { labelSide, labelWords } from './callouts/spelling.js';
export { type Captions, captioned, captionOverlays, clipCues, clipTranscripts, hasMadeCaptions } from './captions.js';
export { chapterStarts, chapterTitle, type WrittenChapters } from './chapters.js';
export { canRead, sourceBox } from './checks.js';
export * from './clip.js';
export { cropBox } from './crop.js';
export { box, duration, gain, time } from './fields.js';
export {
  type Canvas,
  type EditFiles,
  type Fault,
  findEdits,
  type PlacedClip,
  placeName,
  replaceEdits,
  reporting,
  type StretchFilters,
  type VideoChange,
} from './kind.js';
export { roundedOut } from './redact/elements.js';
export * from './redact/findings.js';
export { findSearches, redactedBoxes, watchedFor } from './redact/redact.js';
export { unreadableText, wantedText } from './redact/spelling.js';
export { sentencesOf, speakingWeight } from './say/sentences.js';
export { pronounceField, spokenText, voiceField } from './say/spelling.js';
export { isEstimated, isVoiced, placeSentences, spokenSeconds, spokenWords } from './say/spoken.js';
export { pronouncerOf, readVoice, usualVoice, voiceOf } from './say/voice.js';
export { accentOf, type Surround, surroundOf, usualAccent } from './style.js';
export { collect, completeEdits, editFields, editKeys, keyFaults, markLists, readEdits } from './table.js';
export { isTightened, tighteningShape } from './tighten.js';
export { webcamOf } from './webcam.js';
export { besideSteps } from './zoom/on-steps.js';
export { zoomFactor } from './zoom/spelling.js';
export type { Zoom } from './zoom/view.js';
export { boxZooms, findAutoZoom, stepZooms, zoomBounds } from './zoom/zoom.js';
