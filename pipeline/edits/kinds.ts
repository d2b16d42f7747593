// The table of edits. docs/architecture.md says how to add one.

export { audioTracks } from './audio-tracks.js';
export { callouts } from './callouts/callouts.js';
export { camera } from './camera.js';
export { captions } from './captions.js';
export { chapters } from './chapters.js';
export { clicks } from './clicks.js';
export { crop } from './crop.js';
export { cut } from './cut.js';
export { cutList } from './cut-list.js';
export { fade } from './fade.js';
export { hold } from './hold.js';
export { keys } from './keys.js';
export { mute } from './mute.js';
export { narration } from './narration.js';
export { dismissed } from './redact/dismissed.js';
export { redact } from './redact/redact.js';
export { say } from './say/say.js';
export { voice } from './say/voice.js';
export { speed } from './speed.js';
export { style } from './style.js';
export { tighten } from './tighten.js';
export { transition } from './transition.js';
export { trim } from './trim.js';
export { volume } from './volume.js';
export { webcam } from './webcam.js';
export { zoom } from './zoom/zoom.js';
